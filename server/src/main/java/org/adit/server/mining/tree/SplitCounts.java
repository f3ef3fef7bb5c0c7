package org.adit.server.mining.tree;

import org.adit.protocol.primitives.LeafValues;
import org.jspecify.annotations.Nullable;

/**
 * The class counts on the two sides of a split, while a search moves rows from one side to the other. All rows start on
 * the right.
 *
 * <p>It keeps each side's rows and sum of squared class counts up to date, so a move and its {@link GiniScore} take
 * constant time however many classes there are. It also remembers the best score that {@link #improves} has seen.
 */
final class SplitCounts {
    /** With up to this many classes in a bin, {@link #bound} tries every corner. */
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

    /** From now on, {@link #improves} ignores any split that scores less than this. */
    void raiseFloor(double score) {
        floor = Math.max(floor, score);
    }

    /** The present split's score, or minus infinity if a side is too small. */
    double allowedScore() {
        return leftRows < minLeaf || rightRows < minLeaf ? Double.NEGATIVE_INFINITY : value();
    }

    /** Whether the present split is allowed and better than every one before it. If so, it becomes the best. */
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
     * An upper bound on the score after moving any subset of these rows to the left.
     *
     * <p>A subset moves from none to all of the rows of each class, so the possible left counts form a box. The score
     * is convex in those counts, and is therefore highest in a corner of the box, where each class has moved wholly or
     * not at all.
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
     * A looser bound that takes linear time, for when there are too many corners.
     *
     * <p>Any subset is a weighted average of moves that each take rows of one class only, and no more than {@code rows}
     * of them. The weights are the classes' shares of the movable rows. By convexity, the same average of those moves'
     * best scores is a bound. The score stays convex while the right side has rows, even if such a move makes a class's
     * count there negative.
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
