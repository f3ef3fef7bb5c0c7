package org.adit.server.mining.tree;

import static org.adit.server.mining.tree.SquaresCriterion.ROWS;
import static org.adit.server.mining.tree.SquaresCriterion.SQUARES;
import static org.adit.server.mining.tree.SquaresCriterion.SUM;

/** The rows and their sums on the two sides of a split, in the figures of a {@link SquaresCriterion}. */
final class SumCounts extends SplitCounts {
    /** The corners of a regular octagon around the unit circle are (1, this) and their mirror images. */
    private static final double CORNER = Math.sqrt(2) - 1;

    private final double squaresInSums;
    private final double leastGap;
    private final double mean;

    /** Sides whose means differ by no more than {@code leastGap} are taken to be equal. */
    SumCounts(long[] total, long minLeaf, double squaresInSums, double leastGap) {
        super(total, total[ROWS], minLeaf);
        this.squaresInSums = squaresInSums;
        this.mean = (double) total[SUM] / total[ROWS];
        this.leastGap = leastGap + 4 * Math.ulp(mean);
    }

    @Override
    void move(int figure, long amount) {
        left[figure] += amount;
        leftRows = left[ROWS];
        rightRows = total[ROWS] - leftRows;
    }

    @Override
    double value() {
        double rows = (double) leftRows * rightRows;
        double gaps = (double) left[SUM] * rightRows - (double) (total[SUM] - left[SUM]) * leftRows;
        return Math.abs(gaps) > leastGap * rows ? gaps * gaps / (rows * total[ROWS]) : Double.NEGATIVE_INFINITY;
    }

    @Override
    SplitScore score() {
        return new SplitScore(value(), leftRows, rightRows, SplitScore.INEXACT, SplitScore.INEXACT);
    }

    /**
     * Any k of a bin's m rows have a sum within sqrt(v k (m - k) / m) of k times its mean, where v is the bin's squared error. So the
     * sizes and sums of its subsets lie in an ellipse. The score is convex in both, and is therefore highest at a corner of an
     * octagon around that.
     */
    @Override
    double bound(long[] movable) {
        double rows = (double) movable[ROWS];
        if (leftRows + rows < minLeaf || rightRows < minLeaf) {
            return Double.NEGATIVE_INFINITY;
        }
        if (leftRows == 0 || rightRows == movable[ROWS]) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = (double) movable[SUM];
        double error = (movable[SQUARES] * (1 + 1e-12) + rows) * squaresInSums - sum * sum / rows;
        double reach = Math.sqrt(Math.max(0, error) * rows) / 2 + rows + 1e-13 * Math.abs(mean) * total[ROWS];
        double surplus = left[SUM] - leftRows * mean;
        double ofBin = sum - rows * mean;
        return Math.max(
                Math.max(at(0, rows, surplus, ofBin, CORNER * reach), at(1, rows, surplus, ofBin, CORNER * reach)),
                Math.max(
                        at((1 - CORNER) / 2, rows, surplus, ofBin, reach),
                        at((1 + CORNER) / 2, rows, surplus, ofBin, reach)));
    }

    /** The score after taking a share of a bin, if their sum is as far from its mean as it can be. */
    private double at(double share, double rows, double surplus, double ofBin, double reach) {
        double taken = leftRows + share * rows;
        double most = Math.abs(surplus + share * ofBin) + reach;
        return most * most * total[ROWS] / (taken * (total[ROWS] - taken));
    }
}
