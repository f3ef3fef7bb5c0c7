package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Searches depth first on projected databases. One pass over an item's baskets counts all of its pairs, and a second
 * projects onto the frequent ones. It hands over to {@link DenseSearch} where that suits, and else to {@link
 * BitmapSearch} where intersecting is estimated to cost less. One thread uses an instance.
 */
final class SparseSearch {
    /** What counting one pair in one basket costs, in words of bitmap. */
    private static final int PAIR_COST = 3;

    private static final int INTERSECTION_COST = 4;

    private final Prefix prefix;
    private final BitmapSearch bitmaps;
    private final DenseSearch dense;
    private final MergedBaskets merged;

    /** Zero between calls. Holds each item's count, and then one more than its number in the projection. */
    private final int[] tally;

    private final int[] touched;
    private final int[] keptItems;
    private final int[] keptCounts;

    SparseSearch(Prefix prefix, DenseSearch dense, int items, LongConsumer claim) {
        this.prefix = prefix;
        this.merged = new MergedBaskets(claim);
        this.bitmaps = new BitmapSearch(prefix);
        this.dense = dense;
        this.tally = new int[items];
        this.touched = new int[items + 1];
        this.keptItems = new int[items];
        this.keptCounts = new int[items];
    }

    /** Finds the sets that add this candidate, and any later ones, to the prefix. */
    void search(Projection parent, int candidate) {
        int length = prefix.length;
        int optionals = prefix.optionals;
        if (prefix.enter(parent.items[candidate], parent.counts[candidate])) {
            extend(parent, candidate);
        }
        prefix.backTo(length, optionals);
    }

    private void extend(Projection parent, int candidate) {
        int lowest = prefix.needsGuards() ? 0 : candidate + 1;
        int frequent = keepFrequent(countPairs(parent, candidate, lowest), candidate);
        int size = 0;
        int guards = 0;
        boolean abandoned = false;
        for (int i = 0; i < frequent; i++) {
            int other = touched[i];
            Prefix.Verdict verdict = prefix.judge(parent.items[other], tally[other], other < candidate);
            abandoned |= verdict == Prefix.Verdict.ABANDON;
            keptItems[size] = parent.items[other];
            keptCounts[size] = tally[other];
            tally[other] = verdict == Prefix.Verdict.KEEP ? ++size : 0;
            guards = other < candidate ? size : guards;
        }
        boolean goesOn = !abandoned && prefix.report(keptItems, guards, size);
        merged.clear(goesOn && size > 1 ? parent.tidStarts[candidate + 1] - parent.tidStarts[candidate] : 0);
        if (goesOn && size > 1) {
            merged.project(parent, candidate, lowest, tally, guards);
        }
        for (int i = 0; i < frequent; i++) {
            tally[touched[i]] = 0;
        }
        if (goesOn) {
            descend(guards, size);
        }
    }

    /** Returns how many items were touched. */
    private int countPairs(Projection parent, int candidate, int lowest) {
        int[] baskets = parent.baskets;
        int seen = 0;
        for (int tid = parent.tidStarts[candidate]; tid < parent.tidStarts[candidate + 1]; tid++) {
            int at = parent.tids[tid];
            int weight = -baskets[at];
            for (int other; (other = baskets[--at]) >= lowest; ) {
                int before = tally[other];
                touched[seen] = other;
                seen += (before - 1) >>> 31;
                tally[other] = before + weight;
            }
        }
        return seen;
    }

    private int keepFrequent(int seen, int candidate) {
        int minCount = prefix.minCount();
        int frequent = 0;
        tally[candidate] = 0;
        for (int i = 0; i < seen; i++) {
            int other = touched[i];
            int isFrequent = (minCount - 1 - tally[other]) >>> 31;
            touched[frequent] = other;
            frequent += isFrequent;
            tally[other] &= -isFrequent;
        }
        Arrays.sort(touched, 0, frequent);
        return frequent;
    }

    private void descend(int guards, int size) {
        if (DenseSearch.suits(prefix, merged.count(), merged.size - 1 - merged.count(), size)) {
            dense.search(merged, size, keptItems, keptCounts);
            return;
        }
        double intersections = (size - guards) * (prefix.needsGuards() ? size - 1 : (size - 1) / 2.0);
        double pairs = merged.pairs() * (prefix.needsGuards() ? 2.0 : 1);
        if (size < 3 || intersections * (merged.words() + INTERSECTION_COST) <= PAIR_COST * pairs) {
            bitmaps.search(merged, guards, size, keptItems, keptCounts);
            return;
        }
        Projection child = merged.toProjection(guards, Arrays.copyOf(keptItems, size), Arrays.copyOf(keptCounts, size));
        // The last have the fewest sets and the highest counts, which is what a search for the top needs first.
        for (int candidate = size - 1; candidate >= guards; candidate--) {
            search(child, candidate);
        }
    }
}
