package org.adit.server.mining.tree;

/**
 * How far a tree grows, and whether it is pruned.
 *
 * @param minLeaf in the counts of the rows
 * @param mayGiveUp whether a large tree stops early if its first levels show nothing
 */
public record TreeSettings(int maxDepth, long minLeaf, Pruning pruning, boolean mayGiveUp) {
    public TreeSettings(int maxDepth, long minLeaf, Pruning pruning) {
        this(maxDepth, minLeaf, pruning, false);
    }

    public enum Pruning {
        MDL,
        NONE
    }
}
