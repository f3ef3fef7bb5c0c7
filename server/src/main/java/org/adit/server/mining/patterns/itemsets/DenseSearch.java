package org.adit.server.mining.patterns.itemsets;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Searches dense data for all frequent sets, once at most 64 candidates are left and so a basket is one word.
 *
 * <p>The candidates get their bits by falling count, and each extends the prefix with those below it. The baskets are
 * merged at every step, and with fewer bits ever more of them are equal. The sets of the lowest few bits take no
 * steps at all: {@link Subsets} counts them together, and they reach the sink together. One thread uses an instance.
 */
final class DenseSearch {
    /** Baskets are dense if they hold one in so many of the candidates. */
    private static final int MAX_SPARSENESS = 4;

    /** Fewer baskets make bitmaps so short that intersecting them costs less. */
    private static final int MIN_BASKETS = Long.SIZE;

    private final Prefix prefix;
    private final Level first;
    private final MaskedBaskets selected;
    private final Subsets subsets = new Subsets();
    private final BitMoves moves = new BitMoves();
    private final int[] tally = new int[Long.SIZE];
    private final int[] order = new int[Long.SIZE];

    /** Baskets, with the candidate that each of their bits stands for. */
    static final class Level {
        final MaskedBaskets baskets;
        final int[] items = new int[Long.SIZE];
        final int[] counts = new int[Long.SIZE];
        int size;
        private final LongConsumer claim;
        private @Nullable Level next;

        Level(LongConsumer claim) {
            this.claim = claim;
            this.baskets = new MaskedBaskets(claim);
        }

        /** Takes the last 64 items of a projection with so many baskets. */
        Level load(int[] entries, int length, int basketCount, int[] allItems, int[] allCounts, int itemCount) {
            baskets.load(entries, length, itemCount, basketCount);
            size = Math.min(Long.SIZE, itemCount);
            for (int bit = 0; bit < size; bit++) {
                items[bit] = allItems[itemCount - 1 - bit];
                counts[bit] = allCounts[itemCount - 1 - bit];
            }
            return this;
        }

        private Level next() {
            if (next == null) {
                next = new Level(claim);
            }
            return next;
        }
    }

    DenseSearch(Prefix prefix, LongConsumer claim) {
        this.prefix = prefix;
        this.first = new Level(claim);
        this.selected = new MaskedBaskets(claim);
    }

    /** Whether this search is the one for so many baskets, which have so many entries of these candidates. */
    static boolean suits(Prefix prefix, int baskets, long entries, int candidates) {
        return prefix.takesSubsets()
                && candidates <= Long.SIZE
                && baskets > MIN_BASKETS
                && MAX_SPARSENESS * entries >= (long) baskets * candidates;
    }

    /** Finds the sets that add any of the candidates to the prefix. */
    void search(MergedBaskets baskets, int size, int[] items, int[] counts) {
        first.load(baskets.baskets, baskets.size, baskets.count(), items, counts, size);
        arrange(first.baskets, first.items, first.counts, size, first.next());
        search(first.next());
    }

    /** Finds the sets that add the candidate of one bit, and any of those below it. Only reads the level. */
    void search(Level shared, int bit) {
        extend(shared, bit, first);
    }

    private void search(Level level) {
        int lowest = Math.min(level.size, Subsets.MAX_ITEMS);
        subsets.find(level, lowest, prefix.minCount());
        prefix.report(subsets);
        for (int bit = lowest; bit < level.size; bit++) {
            extend(level, bit, level.next());
        }
    }

    private void extend(Level level, int bit, Level next) {
        int length = prefix.length;
        int optionals = prefix.optionals;
        int minCount = prefix.minCount();
        if (level.counts[bit] >= minCount && prefix.enter(level.items[bit], level.counts[bit])) {
            selected.select(level.baskets, bit);
            selected.count(bit, tally);
            for (int other = 0; other < bit; other++) {
                if (tally[other] < minCount
                        || prefix.judge(level.items[other], tally[other], false) != Prefix.Verdict.KEEP) {
                    tally[other] = 0;
                }
            }
            arrange(selected, level.items, tally, bit, next);
            if (prefix.report(next.items, 0, next.size)) {
                search(next);
            }
        }
        prefix.backTo(length, optionals);
    }

    /** Fills a level with the candidates whose count is not 0, the most frequent first. */
    private void arrange(MaskedBaskets baskets, int[] items, int[] counts, int bits, Level level) {
        int size = 0;
        for (int bit = 0; bit < bits; bit++) {
            moves.targets[bit] = 0;
            if (counts[bit] > 0) {
                int at = size++;
                for (; at > 0 && counts[order[at - 1]] < counts[bit]; at--) {
                    order[at] = order[at - 1];
                }
                order[at] = bit;
            }
        }
        for (int at = 0; at < size; at++) {
            level.items[at] = items[order[at]];
            level.counts[at] = counts[order[at]];
            moves.targets[order[at]] = 1L << at;
        }
        level.size = size;
        if (size > 0) {
            moves.prepare(bits);
            level.baskets.rearrange(baskets, bits, moves);
        }
    }
}
