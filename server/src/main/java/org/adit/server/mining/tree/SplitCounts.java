package org.adit.server.mining.tree;

import org.jspecify.annotations.Nullable;

/**
 * The figures on the two sides of a split, while a search moves rows from one side to the other. All rows start on the right. It
 * also remembers the best score that {@link #improves} has seen.
 */
abstract sealed class SplitCounts permits ClassCounts, SumCounts {
    final long[] total;
    final long[] left;
    final long minLeaf;
    long leftRows;
    long rightRows;
    private @Nullable SplitScore best;
    private double floor = Double.NEGATIVE_INFINITY;

    SplitCounts(long[] total, long rows, long minLeaf) {
        this.total = total;
        this.left = new long[total.length];
        this.rightRows = rows;
        this.minLeaf = minLeaf;
    }

    /** Moves an amount of one figure to the left, or back if it is negative. */
    abstract void move(int figure, long amount);

    /** The present split's score, or minus infinity if it is no split at all. */
    abstract double value();

    abstract SplitScore score();

    /** An upper bound on the score after moving any subset of these rows to the left. */
    abstract double bound(long[] movable);

    final void move(long[] figures, int sign) {
        for (int figure = 0; figure < figures.length; figure++) {
            move(figure, sign * figures[figure]);
        }
    }

    /** From now on, {@link #improves} ignores any split that scores less than this. */
    final void raiseFloor(double score) {
        floor = Math.max(floor, score);
    }

    /** The present split's score, or minus infinity if a side is too small. */
    final double allowedScore() {
        return leftRows < minLeaf || rightRows < minLeaf ? Double.NEGATIVE_INFINITY : value();
    }

    /** Whether the present split is allowed and better than every one before it. If so, it becomes the best. */
    final boolean improves() {
        double value = allowedScore();
        if (value < floor || value == Double.NEGATIVE_INFINITY) {
            return false;
        }
        SplitScore score = score();
        if (!score.beats(best)) {
            return false;
        }
        setBest(score);
        return true;
    }

    /** From now on, {@link #improves} ignores any split that does not beat this score. */
    final void setBest(SplitScore score) {
        best = score;
        raiseFloor(score.value() * (1 - SplitScore.TOLERANCE));
    }

    final @Nullable SplitScore best() {
        return best;
    }

    final long[] left() {
        return left.clone();
    }
}
