package org.adit.server.mining.tree;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Keeps the subtree that describes itself and the rows' targets in the fewest bits.
 *
 * @param columns how many a split could have tested
 */
record MdlPruning(Criterion criterion, int columns) {
    /** The best subtree below a node: the bits of its shape, the cost of its leaves, and their figures. */
    private record Subtree(double shape, double cost, List<long[]> leaves) {}

    void prune(GrowingNode root) {
        best(root, leaf -> leaf.fork = null);
    }

    /** Whether pruning would leave nothing but this node. */
    boolean keepsNothing(GrowingNode root) {
        return best(root, leaf -> {}).shape() == 1;
    }

    /** Each node takes one bit to say whether it is a leaf. */
    private Subtree best(GrowingNode node, Consumer<GrowingNode> betterAsLeaf) {
        GrowingNode.Fork fork = node.fork;
        if (fork != null) {
            Subtree left = best(fork.left(), betterAsLeaf);
            Subtree right = best(fork.right(), betterAsLeaf);
            Subtree both = new Subtree(
                    1
                            + Math.log(columns) / Math.log(2)
                            + fork.split().choices()
                            + left.shape()
                            + right.shape()
                            + criterion.bitsOfLeaf(node.figures),
                    left.cost() + right.cost(),
                    Stream.concat(left.leaves().stream(), right.leaves().stream())
                            .toList());
            if (Math.min(
                            criterion.bitsSaved(node.figures, both.cost()),
                            criterion.mostBitsSaved(node.figures, both.leaves()))
                    > both.shape() - 1) {
                return both;
            }
            betterAsLeaf.accept(node);
        }
        return new Subtree(1, criterion.cost(node.figures), List.of(node.figures));
    }

    /** Whether a split saves more bits than it costs, even if nothing grows below it. */
    static boolean pays(Criterion criterion, GrowingNode node, long[] left, double choices) {
        return criterion.bitsSaved(node.figures, criterion.cost(left) + criterion.cost(node.without(left))) > choices;
    }
}
