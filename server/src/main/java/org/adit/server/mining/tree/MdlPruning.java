package org.adit.server.mining.tree;

import org.apache.commons.numbers.gamma.LogGamma;

/** Keeps the subtree that describes itself and the rows' classes in the fewest bits. */
final class MdlPruning {
    private MdlPruning() {}

    /**
     * Prunes below a node, and returns the description length of what is left, in bits. Each node takes one bit to say
     * whether it is a leaf.
     */
    static double prune(GrowingNode node, int columns) {
        double asLeaf = 1 + bitsOfClasses(node);
        GrowingNode.Fork fork = node.fork;
        if (fork == null) {
            return asLeaf;
        }
        double asFork = 1
                + Math.log(columns) / Math.log(2)
                + fork.split().choices()
                + prune(fork.left(), columns)
                + prune(fork.right(), columns);
        if (asLeaf <= asFork) {
            node.fork = null;
        }
        return Math.min(asLeaf, asFork);
    }

    /**
     * The bits of a leaf's classes in the Krichevsky-Trofimov code, which includes the cost of learning their shares.
     */
    private static double bitsOfClasses(GrowingNode node) {
        double prior = node.counts.size() / 2.0;
        double nats = LogGamma.value(node.rows + prior) - LogGamma.value(prior);
        for (long count : node.counts) {
            nats -= LogGamma.value(count + 0.5) - LogGamma.value(0.5);
        }
        return nats / Math.log(2);
    }
}
