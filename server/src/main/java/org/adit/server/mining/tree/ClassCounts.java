package org.adit.server.mining.tree;

/**
 * The rows of each class on the two sides of a split. It keeps each side's sum of squared counts up to date, so a move and its
 * score take constant time however many classes there are. Only weights can make those sums too large for that.
 */
final class ClassCounts extends SplitCounts {
    /** With up to this many classes in a bin, {@link #bound} tries every corner. */
    private static final int MAX_CORNER_CLASSES = 4;

    private final boolean squaresFit;
    private long leftSquares;
    private long rightSquares;

    ClassCounts(long[] total, long minLeaf) {
        super(total, sum(total), minLeaf);
        this.squaresFit = rightRows <= Integer.MAX_VALUE;
        for (long count : total) {
            rightSquares += count * count;
        }
    }

    private static long sum(long[] counts) {
        long sum = 0;
        for (long count : counts) {
            sum += count;
        }
        return sum;
    }

    @Override
    void move(int label, long count) {
        long right = total[label] - left[label];
        leftSquares += (2 * left[label] + count) * count;
        rightSquares -= (2 * right - count) * count;
        left[label] += count;
        leftRows += count;
        rightRows -= count;
    }

    private double squares(boolean ofLeft) {
        if (squaresFit) {
            return (double) (ofLeft ? leftSquares : rightSquares);
        }
        double squares = 0;
        for (int label = 0; label < left.length; label++) {
            double count = (double) (ofLeft ? left[label] : total[label] - left[label]);
            squares += count * count;
        }
        return squares;
    }

    private static double purity(double squares, double rows) {
        return rows == 0 ? 0 : squares / rows;
    }

    @Override
    double value() {
        return purity(squares(true), (double) leftRows) + purity(squares(false), (double) rightRows);
    }

    @Override
    SplitScore score() {
        return new SplitScore(
                value(), leftRows, rightRows, squaresFit ? leftSquares : SplitScore.INEXACT, rightSquares);
    }

    /**
     * A subset moves from none to all of the rows of each class, so the possible left counts form a box. The score
     * is convex in those counts, and is therefore highest in a corner of the box, where each class has moved wholly or
     * not at all.
     */
    @Override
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
        if (movable.length == 2) {
            return Math.max(
                    Math.max(afterMoving(0, 0), afterMoving(movable[0], movable[1])),
                    Math.max(afterMoving(movable[0], 0), afterMoving(0, movable[1])));
        }
        return classes <= MAX_CORNER_CLASSES ? bestCorner(movable, 0) : boundOfManyClasses(movable, rows);
    }

    /** The score that two classes would have with more rows of each on the left. */
    private double afterMoving(long first, long second) {
        return purityOfTwo((double) (left[0] + first), (double) (left[1] + second))
                + purityOfTwo((double) (total[0] - left[0] - first), (double) (total[1] - left[1] - second));
    }

    private static double purityOfTwo(double first, double second) {
        return (first * first + second * second) / Math.max(1, first + second);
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
        double onLeft = squares(true);
        double onRight = squares(false);
        double unmoved = value();
        double bound = 0;
        for (int label = 0; label < movable.length; label++) {
            double moved = purity(onLeft + (2.0 * left[label] + rows) * rows, (double) leftRows + rows)
                    + purity(onRight - (2.0 * (total[label] - left[label]) - rows) * rows, (double) rightRows - rows);
            bound += Math.max(unmoved, moved) * movable[label] / rows;
        }
        return bound;
    }
}
