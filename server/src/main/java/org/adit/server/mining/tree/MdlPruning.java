package org.adit.server.mining.tree;

import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.numbers.gamma.LogGamma;

/** Keeps the subtree that describes itself and the rows' classes in the fewest bits. */
final class MdlPruning {
    private MdlPruning() {}

    /** Prunes below a node. */
    static void prune(GrowingNode node, int columns) {
        bits(node, columns, leaf -> leaf.fork = null);
    }

    /** Whether pruning would leave nothing but this node. */
    static boolean keepsNothing(GrowingNode root, int columns) {
        return bits(root, columns, leaf -> {}) >= 1 + bitsOfClasses(root.counts);
    }

    /** The description length of the best subtree. Each node takes one bit to say whether it is a leaf. */
    private static double bits(GrowingNode node, int columns, Consumer<GrowingNode> betterAsLeaf) {
        double asLeaf = 1 + bitsOfClasses(node.counts);
        GrowingNode.Fork fork = node.fork;
        if (fork == null) {
            return asLeaf;
        }
        double asFork = 1
                + Math.log(columns) / Math.log(2)
                + fork.split().choices()
                + bits(fork.left(), columns, betterAsLeaf)
                + bits(fork.right(), columns, betterAsLeaf);
        if (asLeaf <= asFork) {
            betterAsLeaf.accept(node);
        }
        return Math.min(asLeaf, asFork);
    }

    /** Whether a split saves more bits than it costs, even if nothing grows below it. */
    static boolean pays(GrowingNode node, SplitCandidate split) {
        return bitsOfClasses(node.counts)
                > split.choices() + bitsOfClasses(split.left()) + bitsOfClasses(node.without(split.left()));
    }

    /**
     * The bits of a leaf's classes in the Krichevsky-Trofimov code, which includes the cost of learning their shares.
     */
    private static double bitsOfClasses(List<Long> counts) {
        double prior = counts.size() / 2.0;
        double nats = LogGamma.value(counts.stream().mapToLong(count -> count).sum() + prior) - LogGamma.value(prior);
        for (long count : counts) {
            nats -= LogGamma.value(count + 0.5) - LogGamma.value(0.5);
        }
        return nats / Math.log(2);
    }
}
