package org.adit.server.mining.tree;

import org.adit.protocol.primitives.LeafValues;
import org.jspecify.annotations.Nullable;

/** A node's rows on two sides, all on the right at first, with the best score that they have had. */
final class SplitCounts {
    /** Up to this many classes in a bin, every corner of its box is tried. */
    private static final int MAX_CORNER_CLASSES = 4;

    private final long[] total;
    private final long[] left;
    private final long minLeaf;
    private long leftRows;
    private long leftSquares;
    private long rightRows;
    private long rightSquares;
    private @Nullable GiniScore best;
    private double floor = Double.NEGATIVE_INFINITY;

    SplitCounts(long[] total, long minLeaf) {
        this.total = total;
        this.left = new long[total.length];
        this.minLeaf = minLeaf;
        for (long count : total) {
            rightRows += count;
            rightSquares += count * count;
        }
    }

    /** Moves rows of a class to the left, or back if the count is negative. */
    void move(int label, long count) {
        long right = total[label] - left[label];
        leftSquares += (2 * left[label] + count) * count;
        rightSquares -= (2 * right - count) * count;
        left[label] += count;
        leftRows += count;
        rightRows -= count;
    }

    void move(long[] counts) {
        for (int label = 0; label < counts.length; label++) {
            move(label, counts[label]);
        }
    }

    void move(LeafValues values, int index, int sign) {
        for (int entry = values.firstEntry(index); entry < values.firstEntry(index + 1); entry++) {
            move(values.label(entry), sign * values.count(entry));
        }
    }

    /** Ignores any split that scores less. */
    void raiseFloor(double score) {
        floor = Math.max(floor, score);
    }

    /** The present split's score, or minus infinity if a side is too small. */
    double allowedScore() {
        return leftRows < minLeaf || rightRows < minLeaf ? Double.NEGATIVE_INFINITY : value();
    }

    /** Whether the present split is allowed and better than every one before it. */
    boolean improves() {
        if (leftRows < minLeaf || rightRows < minLeaf || value() < floor) {
            return false;
        }
        GiniScore score = new GiniScore(leftSquares, leftRows, rightSquares, rightRows);
        if (!score.beats(best)) {
            return false;
        }
        best = score;
        raiseFloor(score.value() * (1 - GiniScore.TOLERANCE));
        return true;
    }

    @Nullable
    GiniScore best() {
        return best;
    }

    long[] left() {
        return left.clone();
    }

    private double value() {
        return GiniScore.value(leftSquares, leftRows, rightSquares, rightRows);
    }

    /**
     * At least the score of moving any part of these rows left. The score is convex in the left counts, so over the box of
     * the parts it is highest in a corner.
     */
    double bound(long[] movable) {
        long rows = 0;
        int classes = 0;
        for (long count : movable) {
            rows += count;
            classes += count > 0 ? 1 : 0;
        }
        if (leftRows + rows < minLeaf || rightRows < minLeaf) {
            return Double.NEGATIVE_INFINITY;
        }
        return classes <= MAX_CORNER_CLASSES ? bestCorner(movable, 0) : boundOfManyClasses(movable, rows);
    }

    private double bestCorner(long[] movable, int from) {
        double highest = value();
        for (int label = from; label < movable.length; label++) {
            if (movable[label] > 0) {
                move(label, movable[label]);
                highest = Math.max(highest, bestCorner(movable, label + 1));
                move(label, -movable[label]);
            }
        }
        return highest;
    }

    /**
     * Any part is an average, weighted by the classes' shares, of moves of one class each and of no more than all the rows.
     * The score stays convex while the right side has rows, even if a class's count there is below zero.
     */
    private double boundOfManyClasses(long[] movable, long rows) {
        if (rows == rightRows) {
            return Double.POSITIVE_INFINITY;
        }
        double bound = 0;
        for (int label = 0; label < movable.length; label++) {
            double moved = GiniScore.purity(leftSquares + (2.0 * left[label] + rows) * rows, (double) leftRows + rows)
                    + GiniScore.purity(
                            rightSquares - (2.0 * (total[label] - left[label]) - rows) * rows,
                            (double) rightRows - rows);
            bound += Math.max(value(), moved) * movable[label] / rows;
        }
        return bound;
    }
}
