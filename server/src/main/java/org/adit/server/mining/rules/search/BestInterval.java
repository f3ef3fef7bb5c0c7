package org.adit.server.mining.rules.search;

import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.RunningFigures;

/**
 * Finds the best interval of all of a column's values. With the rows and the gain before each value as a point, an
 * interval is the difference of two points, and the best lies on the convex hull of those differences. Halving splits
 * the pairs that are far enough apart into rectangles, and a rectangle's hull follows from those of its two sides. So
 * V values take V log V steps.
 */
final class BestInterval {
    private final ParentRule parent;
    private final RunningFigures scratch;
    private final ExactValues values;
    private final int[] starts;
    private final int[] ends;
    private double bestScore;
    private long bestRows;
    private int bestStart = -1;
    private int bestEnd;
    private long tested;

    BestInterval(ParentRule parent, ExactValues values) {
        this.parent = parent;
        this.scratch = new RunningFigures(values.lanes());
        this.values = values;
        this.starts = new int[values.size() + 1];
        this.ends = new int[values.size() + 1];
        this.bestScore = Math.nextUp(Math.max(0, parent.rule().score()));
    }

    /** Offers it if it improves the rule. One that reaches an end of the values is a cut, and offered as that. */
    void offer(String column) {
        search(1, values.size(), 0);
        parent.count(tested);
        if (bestStart > 0 && bestEnd < values.size()) {
            parent.offer(
                    () -> List.of(
                            Condition.of(column, Operator.AT_LEAST, values.value(bestStart)),
                            Condition.of(column, Operator.AT_MOST, values.value(bestEnd - 1))),
                    values.between(bestStart, bestEnd, scratch),
                    bestScore);
        }
    }

    private void search(int firstEnd, int lastEnd, int firstStart) {
        if (firstEnd > lastEnd) {
            return;
        }
        int middle = (firstEnd + lastEnd) >>> 1;
        int pastStarts = firstStart;
        while (values.rowsBetween(pastStarts, middle) >= parent.minCover()) {
            pastStarts++;
        }
        if (pastStarts > firstStart) {
            walk(hull(starts, firstStart, pastStarts - 1, -1), hull(ends, middle, lastEnd, 1));
            search(firstEnd, middle - 1, firstStart);
        }
        search(middle + 1, lastEnd, pastStarts);
    }

    /** Lists the corners of the upper hull for side 1 and of the lower one for -1, and returns their number. */
    private int hull(int[] corners, int first, int last, int side) {
        int count = 0;
        for (int point = first; point <= last; point++) {
            while (count > 1
                    && side * slope(corners[count - 2], corners[count - 1])
                            <= side * slope(corners[count - 1], point)) {
                count--;
            }
            corners[count++] = point;
        }
        return count;
    }

    private double slope(int from, int to) {
        return parent.scorer().gain(values.between(from, to, scratch)) / values.rowsBetween(from, to);
    }

    /** Widens the narrowest interval, always at the end that gains more for each row. */
    private void walk(int startCount, int endCount) {
        for (int start = startCount - 1, end = 0; ; ) {
            consider(starts[start], ends[end]);
            if (start == 0 && end == endCount - 1) {
                return;
            }
            if (start == 0
                    || (end < endCount - 1
                            && slope(ends[end], ends[end + 1]) >= slope(starts[start - 1], starts[start]))) {
                end++;
            } else {
                start--;
            }
        }
    }

    private void consider(int start, int end) {
        long rows = values.rowsBetween(start, end);
        if (parent.admits(rows)) {
            double score = parent.scorer().score(values.between(start, end, scratch));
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
