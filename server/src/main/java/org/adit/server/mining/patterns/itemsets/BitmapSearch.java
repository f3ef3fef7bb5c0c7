package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Searches depth first by intersecting tid bitmaps. One thread uses an instance. */
final class BitmapSearch {
    /** More candidates than this are not worth sorting by count. */
    private static final int MAX_SORTED = 64;

    private final Prefix prefix;
    private final WeightedBitmaps bits = new WeightedBitmaps();
    private final Level first = new Level();

    /** The guards and the candidates at one depth. */
    private static final class Level {
        long[] bitmaps = new long[0];
        int[] items = new int[0];
        int[] counts = new int[0];
        int[] offsets = new int[0];
        int guards;
        int size;
        private @Nullable Level next;

        Level reserve(int capacity, int words) {
            if (items.length < capacity) {
                items = new int[capacity];
                counts = new int[capacity];
                offsets = new int[capacity];
            }
            if (bitmaps.length < Math.multiplyExact(capacity, words)) {
                bitmaps = new long[capacity * words];
            }
            return this;
        }

        Level next() {
            if (next == null) {
                next = new Level();
            }
            return next;
        }

        /** Puts the rarest first, which keeps the deeper bitmaps sparse and makes more extensions perfect. */
        void sortCandidates() {
            for (int i = guards + 1; i < size && size - guards <= MAX_SORTED; i++) {
                int item = items[i];
                int count = counts[i];
                int offset = offsets[i];
                int at = i;
                for (; at > guards && counts[at - 1] > count; at--) {
                    set(at, items[at - 1], counts[at - 1], offsets[at - 1]);
                }
                set(at, item, count, offset);
            }
        }

        void set(int at, int item, int count, int offset) {
            items[at] = item;
            counts[at] = count;
            offsets[at] = offset;
        }
    }

    BitmapSearch(Prefix prefix) {
        this.prefix = prefix;
    }

    /** Finds the sets that add any of the candidates to the prefix. */
    void search(MergedBaskets baskets, int guards, int size, int[] items, int[] counts) {
        bits.plan(baskets);
        first.reserve(size, bits.words);
        Arrays.fill(first.bitmaps, 0, size * bits.words, 0);
        bits.fill(baskets, first.bitmaps);
        for (int i = 0; i < size; i++) {
            first.set(i, items[i], counts[i], i * bits.words);
        }
        first.guards = guards;
        first.size = size;
        search(first);
    }

    private void search(Level level) {
        level.sortCandidates();
        int length = prefix.length;
        int optionals = prefix.optionals;
        Level next = level.next().reserve(level.size, bits.words);
        if (prefix.kind == Kind.MAXIMAL && lookAhead(level, next.bitmaps)) {
            return;
        }
        for (int candidate = level.size - 1; candidate >= level.guards; candidate--) {
            if (prefix.enter(level.items[candidate], level.counts[candidate])
                    && intersect(level, candidate, next)
                    && prefix.report(next.items, next.guards, next.size)) {
                search(next);
            }
            prefix.backTo(length, optionals);
        }
    }

    /** Fills the next level, or returns false if a guard shows that it holds nothing. */
    private boolean intersect(Level level, int candidate, Level next) {
        int minCount = prefix.minCount();
        int own = level.offsets[candidate];
        int size = 0;
        next.guards = 0;
        for (int other = prefix.needsGuards() ? 0 : candidate + 1; other < level.size; other++) {
            if (other == candidate) {
                next.guards = size;
                continue;
            }
            int count = bits.intersect(level.bitmaps, own, level.offsets[other], next.bitmaps, size * bits.words);
            if (count >= minCount) {
                Prefix.Verdict verdict = prefix.judge(level.items[other], count, other < candidate);
                if (verdict == Prefix.Verdict.ABANDON) {
                    return false;
                }
                if (verdict == Prefix.Verdict.KEEP) {
                    next.set(size, level.items[other], count, size * bits.words);
                    size++;
                }
            }
        }
        next.size = size;
        return true;
    }

    /**
     * Returns whether all candidates are frequent together. No other set in this branch can then be maximal, and that
     * one is reported unless a guard extends it.
     */
    private boolean lookAhead(Level level, long[] spare) {
        if (level.size - level.guards < 2 || prefix.filter.constrainsCombinations()) {
            return false;
        }
        int words = bits.words;
        System.arraycopy(level.bitmaps, level.offsets[level.guards], spare, 0, words);
        int count = 0;
        for (int other = level.guards + 1; other < level.size; other++) {
            System.arraycopy(level.bitmaps, level.offsets[other], spare, words, words);
            count = bits.intersect(spare, 0, words, spare, 0);
            if (count < prefix.minCount()) {
                return false;
            }
        }
        for (int guard = 0; guard < level.guards; guard++) {
            System.arraycopy(level.bitmaps, level.offsets[guard], spare, words, words);
            if (bits.intersect(spare, 0, words, spare, words) >= prefix.minCount()) {
                return true;
            }
        }
        prefix.reportMaximal(level.items, level.guards, level.size, count);
        return true;
    }
}
