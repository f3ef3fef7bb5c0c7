package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

/** How far the numbers that regression trees predict lie from the actual ones. */
public final class SquaredError extends TreeEvaluation {
    private double ofTree;
    private double ofOverallMean;

    /** On the rows that the tree was grown on. */
    public static double remainingIn(Tree tree) {
        return tree.leafNodes().stream().mapToDouble(Tree.Node::impurity).sum();
    }

    @Override
    void addLeaf(Tree tree, Tree.Node predicted, Outcome outcome, Tree.Node actual) {
        ofTree += errorOf(predicted, actual);
        ofOverallMean += errorOf(tree.nodes().getFirst(), actual);
    }

    private static double errorOf(Tree.Node predicted, Tree.Node actual) {
        double bias = requireNonNull(actual.mean()).value()
                - requireNonNull(predicted.mean()).value();
        return actual.impurity() + bias * bias * actual.rows();
    }

    public double rootMeanSquare() {
        return Math.sqrt(ofTree / counts());
    }

    /** The share of the squared error that the tree removes from always saying the mean of its training rows. */
    public double explained() {
        return ofOverallMean == 0 ? 0 : 1 - ofTree / ofOverallMean;
    }
}
