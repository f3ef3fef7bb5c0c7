package org.adit.server.mining.tree;

/** How far a tree grows, and whether it is pruned. */
public record TreeSettings(int maxDepth, long minLeaf, Pruning pruning) {
    public enum Pruning {
        MDL,
        NONE
    }
}
