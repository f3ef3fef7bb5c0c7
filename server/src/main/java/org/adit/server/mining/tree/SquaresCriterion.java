package org.adit.server.mining.tree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.jspecify.annotations.Nullable;

/** Predicts a number by least squares. The figures are the rows, and the sums of their distances from an origin and of their squares. */
final class SquaresCriterion extends Criterion {
    static final int ROWS = 0;
    static final int SUM = 1;
    static final int SQUARES = 2;

    /** With weights, a row's sum is rounded apart from its weight. Means this part of the range apart may be equal. */
    private static final double WEIGHTED_ROUNDING = 1e-9;

    private final Numbers numbers;
    private final double leastGap;

    SquaresCriterion(Numbers numbers) {
        super(numbers, Lanes.of(numbers.sum(), numbers.squares()), SQUARES + 1);
        this.numbers = numbers;
        this.leastGap = firstLane == 0
                ? 1
                : Math.max(
                        2,
                        Math.scalb(
                                WEIGHTED_ROUNDING * numbers.range(),
                                numbers.sum().scale()));
    }

    @Override
    long[] total(LeafHistograms leaf) {
        return IntStream.range(0, figures)
                .mapToLong(figure -> leaf.totalAmount(firstLane + figure, 0))
                .toArray();
    }

    @Override
    long read(LeafHistograms leaf, int column, int bin, long[] into) {
        for (int figure = 0; figure < into.length; figure++) {
            into[figure] = leaf.amount(firstLane + figure, column, bin, 0);
        }
        return into[ROWS];
    }

    @Override
    long read(Histogram run, int entry, long[] into) {
        Arrays.setAll(into, figure -> run.amount(firstLane + figure, entry));
        return into[ROWS];
    }

    @Override
    long figure(LeafValues values, int index, int figure) {
        return values.amount(firstLane + figure, values.firstEntry(index));
    }

    @Override
    void move(LeafValues values, int index, int sign, SplitCounts split) {
        for (int figure = 0; figure < figures; figure++) {
            split.move(figure, sign * figure(values, index, figure));
        }
    }

    @Override
    long rows(long[] sums) {
        return sums[ROWS];
    }

    @Override
    long rows(LeafValues values, int index) {
        return figure(values, index, ROWS);
    }

    /** The squares are too coarse to tell. A pure node just has no split that gains anything. */
    @Override
    boolean isPure(long[] sums) {
        return false;
    }

    @Override
    SplitCounts split(long[] total, long minLeaf) {
        return new SumCounts(total, minLeaf, numbers.squaresInSums(), leastGap);
    }

    /** The best subset is a prefix in the order of the means (Fisher, 1958). */
    @Override
    List<Integer> orders(long[] total) {
        return List.of(SUM);
    }

    /** Errors are coded as normal, with the variance that each of the two models leaves. */
    @Override
    double bitsSaved(long[] node, double costOfLeaves) {
        return node[ROWS] / countsPerObservation / 2 * Math.log(cost(node) / costOfLeaves) / Math.log(2);
    }

    /** On skewed numbers, one extreme row makes its leaf look far off. So a leaf's distance counts only as far as its own spread bears it out. */
    @Override
    double mostBitsSaved(long[] node, List<long[]> leaves) {
        double common = leaves.stream().mapToDouble(this::cost).sum() / node[ROWS];
        double nats = 0;
        for (long[] leaf : leaves) {
            double gap = (double) leaf[SUM] / leaf[ROWS] - (double) node[SUM] / node[ROWS];
            nats += leaf[ROWS]
                    / countsPerObservation
                    / 2
                    * Math.min(gap * gap / common, Math.log1p(gap * gap * leaf[ROWS] / cost(leaf)));
        }
        return nats / Math.log(2);
    }

    /** The squared error in the units of the sums, and never less than its rounding. */
    @Override
    double cost(long[] leaf) {
        return Math.max(0, leaf[SQUARES] * numbers.squaresInSums() - (double) leaf[SUM] * leaf[SUM] / leaf[ROWS])
                + leaf[ROWS] / countsPerObservation * numbers.squaresInSums();
    }

    @Override
    double bitsOfLeaf(long[] node) {
        return Math.log(Math.max(1, node[ROWS] / countsPerObservation)) / Math.log(2) / 2;
    }

    @Override
    Tree.Node node(int number, long[] sums, Tree.@Nullable Split split) {
        return new Tree.Node(
                number,
                List.of(sums[ROWS]),
                new Tree.Mean(
                        numbers.mean(sums[ROWS], sums[SUM]), numbers.deviation(sums[ROWS], sums[SUM], sums[SQUARES])),
                split);
    }

    @Override
    int bytesPerBin() {
        return lanes.size() * Long.BYTES;
    }
}
