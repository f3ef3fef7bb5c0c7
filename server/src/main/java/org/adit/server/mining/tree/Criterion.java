package org.adit.server.mining.tree;

import java.util.List;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.jspecify.annotations.Nullable;

/**
 * What makes a split good. A node, a bin and a value each have a few figures, which add up over rows. They are the rows of each
 * class, or the rows with their sum and their sum of squares.
 */
abstract sealed class Criterion permits GiniCriterion, SquaresCriterion {
    final Lanes lanes;
    final int figures;

    /** The counts that make one observation. It is more than 1 only with fractional weights. */
    final double countsPerObservation;

    /** With weights, lane 1 stands for the rows. */
    final int firstLane;

    Criterion(Outcome outcome, Lanes added, int figures) {
        this.lanes = outcome.observations().leafLanes(added);
        this.figures = figures;
        this.countsPerObservation = outcome.observations().countsPerObservation(outcome.rows());
        this.firstLane = lanes.size() - added.size();
    }

    static Criterion of(Outcome outcome) {
        return outcome instanceof Numbers numbers
                ? new SquaresCriterion(numbers)
                : new GiniCriterion((Classes) outcome);
    }

    abstract long[] total(LeafHistograms leaf);

    /** Writes the figures of a bin into an array, and returns its rows. */
    abstract long read(LeafHistograms leaf, int column, int bin, long[] into);

    /** The same for an entry of a {@link ValueRun}'s amounts. */
    abstract long read(Histogram run, int entry, long[] into);

    /** The rows in such an entry, whatever they weigh. */
    final long rowsToRead(Histogram run, int entry) {
        long rows = 0;
        for (int lane = 0; lane < run.lanes(); lane += lanes.size()) {
            rows += run.amount(lane, entry);
        }
        return rows;
    }

    /** One figure of a value. */
    abstract long figure(LeafValues values, int index, int figure);

    /** Moves a value's rows to the left side of a split, or back for a sign of -1. */
    abstract void move(LeafValues values, int index, int sign, SplitCounts split);

    abstract long rows(long[] figures);

    abstract long rows(LeafValues values, int index);

    abstract boolean isPure(long[] figures);

    abstract SplitCounts split(long[] total, long minLeaf);

    /** The figures by whose share of the rows values are worth sorting, the most telling first. A single one finds the best set. */
    abstract List<Integer> orders(long[] total);

    /** The bits that a node's rows take to describe as a leaf, less those that they take as these leaves. */
    abstract double bitsSaved(long[] node, double costOfLeaves);

    /** Limits that saving where the cost rests on an assumption that the leaves may not meet. */
    double mostBitsSaved(long[] node, List<long[]> leaves) {
        return Double.POSITIVE_INFINITY;
    }

    /** What a leaf adds to the cost of a subtree. */
    abstract double cost(long[] leaf);

    /** The bits of what one more leaf below a node predicts, where its cost does not include them. */
    abstract double bitsOfLeaf(long[] node);

    abstract Tree.Node node(int number, long[] figures, Tree.@Nullable Split split);

    /** The memory of one bin of a histogram. */
    abstract int bytesPerBin();
}
