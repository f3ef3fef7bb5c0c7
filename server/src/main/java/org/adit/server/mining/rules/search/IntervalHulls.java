package org.adit.server.mining.rules.search;

import java.util.Optional;
import org.adit.protocol.Value;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best interval that starts among some values and ends among the same or later ones. With the rows and the gain before each
 * value as a point, an interval is the difference of two points, and the best lies on the convex hull of those differences. Halving
 * splits the pairs that are far enough apart into rectangles, and a rectangle's hull follows from those of its two sides. So V values
 * take V log V steps.
 */
final class IntervalHulls {
    private final ParentRule parent;
    private final RunningFigures scratch;
    private int[] starts = {};
    private int[] ends = {};

    /** While a hull is made, the slope of the edge that leads to each corner. */
    private double[] slopes = {};

    private double bestScore;
    private long bestRows;
    private int bestStart;
    private int bestEnd;
    private @Nullable Interval best;
    private long tested;

    record Interval(Value low, Value high, Figures figures) {}

    /** An interval must score at least {@code floor}. */
    IntervalHulls(ParentRule parent, int lanes, double floor) {
        this.parent = parent;
        this.scratch = new RunningFigures(lanes);
        this.bestScore = floor;
    }

    /** The best of all searches so far. Of equal ones it has the most rows, and was found first. */
    Optional<Interval> best() {
        return Optional.ofNullable(best);
    }

    double bestScore() {
        return bestScore;
    }

    long bestRows() {
        return bestRows;
    }

    long tested() {
        return tested;
    }

    void search(ExactValues first, ExactValues last) {
        starts = starts.length > first.size() ? starts : new int[first.size() + 1];
        ends = ends.length > last.size() ? ends : new int[last.size() + 1];
        slopes = slopes.length >= Math.max(starts.length, ends.length)
                ? slopes
                : new double[Math.max(starts.length, ends.length)];
        bestStart = -1;
        if (first == last) {
            search(first, last, 1, last.size(), 0);
        } else {
            searchApart(first, last);
        }
        if (bestStart >= 0) {
            best = new Interval(
                    first.value(bestStart),
                    last.value(bestEnd - 1),
                    first.between(bestStart, last, bestEnd, scratch).snapshot());
        }
    }

    /** In two different blocks, most ends are far enough from all starts, and most starts from all ends. Those need no halving. */
    private void searchApart(ExactValues first, ExactValues last) {
        int farEnd = 1;
        while (farEnd <= last.size() && first.rowsBetween(first.size() - 1, last, farEnd) < parent.minCover()) {
            farEnd++;
        }
        if (farEnd <= last.size()) {
            walk(first, hull(first, starts, 0, first.size() - 1, -1), last, hull(last, ends, farEnd, last.size(), 1));
        }
        int nearStart = pastStarts(first, 0, last, 1);
        if (nearStart > 0 && farEnd > 1) {
            walk(first, hull(first, starts, 0, nearStart - 1, -1), last, hull(last, ends, 1, farEnd - 1, 1));
        }
        search(first, last, 1, farEnd - 1, nearStart);
    }

    private void search(ExactValues first, ExactValues last, int firstEnd, int lastEnd, int firstStart) {
        if (firstEnd > lastEnd) {
            return;
        }
        int middle = (firstEnd + lastEnd) >>> 1;
        int pastStarts = pastStarts(first, firstStart, last, middle);
        if (pastStarts > firstStart) {
            walk(
                    first,
                    hull(first, starts, firstStart, pastStarts - 1, -1),
                    last,
                    hull(last, ends, middle, lastEnd, 1));
            search(first, last, firstEnd, middle - 1, firstStart);
        }
        search(first, last, middle + 1, lastEnd, pastStarts);
    }

    /** The first start, from this one on, that is too near to an end. */
    private int pastStarts(ExactValues first, int from, ExactValues last, int end) {
        int start = from;
        while (start < first.size() && first.rowsBetween(start, last, end) >= parent.minCover()) {
            start++;
        }
        return start;
    }

    /** Lists the corners of the upper hull for side 1 and of the lower one for -1, and returns their number. */
    private int hull(ExactValues values, int[] corners, int first, int last, int side) {
        int count = 1;
        corners[0] = first;
        for (int point = first + 1; point <= last; point++) {
            double slope = side * slope(values, point - 1, point);
            while (count > 1 && slopes[count - 1] <= slope) {
                count--;
                slope = side * slope(values, corners[count - 1], point);
            }
            slopes[count] = slope;
            corners[count++] = point;
        }
        return count;
    }

    private double slope(ExactValues values, int from, int to) {
        return parent.scorer().gain(values.between(from, values, to, scratch)) / values.rowsBetween(from, values, to);
    }

    /** Widens the narrowest interval, always at the end that gains more for each row. */
    private void walk(ExactValues first, int startCount, ExactValues last, int endCount) {
        for (int start = startCount - 1, end = 0; ; ) {
            consider(first, starts[start], last, ends[end]);
            if (start == 0 && end == endCount - 1) {
                return;
            }
            if (start == 0
                    || (end < endCount - 1
                            && slope(last, ends[end], ends[end + 1])
                                    >= slope(first, starts[start - 1], starts[start]))) {
                end++;
            } else {
                start--;
            }
        }
    }

    private void consider(ExactValues first, int start, ExactValues last, int end) {
        long rows = first.rowsBetween(start, last, end);
        if (parent.admits(rows)) {
            double score = parent.scorer().score(first.between(start, last, end, scratch));
            tested++;
            if (score > bestScore || (score == bestScore && rows > bestRows)) {
                bestScore = score;
                bestRows = rows;
                bestStart = start;
                bestEnd = end;
            }
        }
    }
}
