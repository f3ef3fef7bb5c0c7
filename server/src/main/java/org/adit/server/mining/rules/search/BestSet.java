package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Histograms;

/**
 * Finds the best set of a column's values. That is the first few in the order of their means, unless those are too
 * few rows. Then it may be any set that only its last value takes up to the minimum, which is a knapsack problem.
 */
final class BestSet {
    /** Values times minimum rows. Past it, only the first few values are tried. */
    private static final long MAX_KNAPSACK_CELLS = 1 << 22;

    private static final long NO_SET = Long.MIN_VALUE;

    private final Parent parent;
    private final int sign;
    private final Attribute attribute;
    private final Histogram histogram;
    private final List<Integer> bins;
    private List<Integer> best = List.of();
    private double bestScore;
    private long bestRows;
    private long bestSum;

    BestSet(Parent parent, int sign, Attribute attribute, Histogram histogram) {
        this.parent = parent;
        this.sign = sign;
        this.attribute = attribute;
        this.histogram = histogram;
        this.bins = Histograms.occupiedBins(histogram).stream()
                .sorted(Comparator.comparingDouble(bin -> -sign * (double) histogram.sum(bin) / histogram.count(bin)))
                .toList();
        this.bestScore = Math.nextUp(Math.max(0, parent.rule().score()));
    }

    /** Offers it if it improves the rule. A single value is offered as that. */
    void offer() {
        long rows = 0;
        long sum = 0;
        double bestTooSmall = Double.NEGATIVE_INFINITY;
        for (int count = 1; count <= bins.size(); count++) {
            List<Integer> first = bins.subList(0, count);
            rows += histogram.count(first.getLast());
            sum += histogram.sum(first.getLast());
            if (rows < parent.minCover()) {
                bestTooSmall = Math.max(bestTooSmall, parent.scorer().score(rows, sum));
            }
            consider(rows, sum, () -> first);
        }
        if (bestTooSmall > bestScore && bins.size() * parent.minCover() <= MAX_KNAPSACK_CELLS) {
            packUpToMinimum((int) parent.minCover());
        }
        if (best.size() > 1) {
            List<Value> values =
                    best.stream().map(bin -> attribute.bins().range(bin).low()).toList();
            parent.offer(
                    () -> List.of(new Condition(attribute.name(), Operator.IN, values)), bestRows, bestSum, bestScore);
        }
    }

    private void packUpToMinimum(int minimum) {
        // For each size below the minimum, the most favourable sum of a set of the values so far.
        long[] sums = new long[minimum];
        Arrays.fill(sums, 1, minimum, NO_SET);
        List<BitSet> taken = new ArrayList<>();
        for (int bin : bins) {
            int item = taken.size();
            taken.add(new BitSet());
            for (int size = minimum - 1; size >= 0; size--) {
                if (sums[size] == NO_SET) {
                    continue;
                }
                long rows = size + histogram.count(bin);
                long sum = sums[size] + sign * histogram.sum(bin);
                int before = size;
                if (rows >= minimum) {
                    consider(rows, sign * sum, () -> unpack(taken, item, before));
                } else if (sum > sums[(int) rows]) {
                    sums[(int) rows] = sum;
                    taken.getLast().set((int) rows);
                }
            }
        }
    }

    private List<Integer> unpack(List<BitSet> taken, int last, int sizeBefore) {
        List<Integer> set = new ArrayList<>(List.of(bins.get(last)));
        for (int item = last - 1, size = sizeBefore; size > 0; item--) {
            if (taken.get(item).get(size)) {
                set.add(bins.get(item));
                size -= (int) histogram.count(bins.get(item));
            }
        }
        return set;
    }

    private void consider(long rows, long sum, Supplier<List<Integer>> set) {
        if (parent.admits(rows)) {
            double score = parent.scorer().score(rows, sum);
            parent.count(1);
            if (score > bestScore || (score == bestScore && rows > bestRows)) {
                best = set.get();
                bestScore = score;
                bestRows = rows;
                bestSum = sum;
            }
        }
    }
}
