package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.Baskets;

/** The baskets of each item, for counting sets that are given. Any thread may ask for a {@link Counter}. */
final class TidLists {
    /** Bitmaps are made for so many baskets at a time, which keeps them small. */
    private static final int BLOCK_BASKETS = 1 << 14;

    private final Baskets baskets;
    private final int[] starts;
    private final int[] tids;

    TidLists(Baskets baskets) {
        this.baskets = baskets;
        starts = Arrays.copyOf(baskets.counts(), baskets.names().size() + 1);
        for (int item = 1; item < starts.length; item++) {
            starts[item] += starts[item - 1];
        }
        tids = new int[starts[starts.length - 1]];
        int[] ends = baskets.starts();
        int[] items = baskets.items();
        for (int basket = baskets.size() - 1; basket >= 0; basket--) {
            for (int at = ends[basket]; at < ends[basket + 1]; at++) {
                tids[--starts[items[at]]] = basket;
            }
        }
    }

    int count(int item) {
        return starts[item + 1] - starts[item];
    }

    /** Counts sets for one thread. */
    final class Counter {
        /** Zero between calls. Holds each item's count, or one more than the number of its bitmap. */
        private final int[] perItem = new int[starts.length];

        /**
         * Counts sets of one length that share an item, which should be their rarest. {@code others} has the remaining
         * items of one set after the other. Neighbours that start alike share their intersections.
         */
        int[] count(int shared, int[] others, int sets) {
            int[] counts = new int[sets];
            if (sets == 0 || TidLists.this.count(shared) == 0) {
                return counts;
            }
            if (others.length == 0) {
                Arrays.fill(counts, TidLists.this.count(shared));
            } else if (others.length == sets) {
                countPairs(shared, others, counts);
            } else {
                intersect(shared, others, counts);
            }
            return counts;
        }

        private void countPairs(int shared, int[] others, int[] counts) {
            int[] ends = baskets.starts();
            int[] items = baskets.items();
            for (int tid = starts[shared]; tid < starts[shared + 1]; tid++) {
                for (int at = ends[tids[tid]], end = ends[tids[tid] + 1]; at < end; at++) {
                    perItem[items[at]]++;
                }
            }
            Arrays.setAll(counts, set -> perItem[others[set]]);
            Arrays.fill(perItem, 0);
        }

        private void intersect(int shared, int[] others, int[] counts) {
            int used = 0;
            for (int item : others) {
                perItem[item] = perItem[item] > 0 ? perItem[item] : ++used;
            }
            int width = others.length / counts.length;
            int words = Math.ceilDiv(Math.min(BLOCK_BASKETS, TidLists.this.count(shared)), Long.SIZE);
            long[] bitmaps = new long[Math.multiplyExact(used + 1, words)];
            long[] prefixes = new long[(width + 1) * words];
            Arrays.fill(prefixes, 0, words, -1);
            for (int from = starts[shared]; from < starts[shared + 1]; from += BLOCK_BASKETS) {
                fill(from, Math.min(BLOCK_BASKETS, starts[shared + 1] - from), bitmaps, words);
                for (int set = 0, at = 0; set < counts.length; set++, at += width) {
                    int depth = 0;
                    while (set > 0 && depth < width - 1 && others[at + depth] == others[at - width + depth]) {
                        depth++;
                    }
                    int count = 0;
                    for (; depth < width; depth++) {
                        count = and(prefixes, depth * words, bitmaps, perItem[others[at + depth]] * words, words);
                    }
                    counts[set] += count;
                }
            }
            for (int item : others) {
                perItem[item] = 0;
            }
        }

        /** Items that are not needed all go to bitmap 0. */
        private void fill(int firstTid, int count, long[] bitmaps, int words) {
            int[] ends = baskets.starts();
            int[] items = baskets.items();
            Arrays.fill(bitmaps, 0);
            for (int bit = 0; bit < count; bit++) {
                int basket = tids[firstTid + bit];
                for (int at = ends[basket]; at < ends[basket + 1]; at++) {
                    bitmaps[perItem[items[at]] * words + (bit >>> 6)] |= 1L << bit;
                }
            }
        }
    }

    /** Writes the next prefix behind this one, and returns its count. */
    private static int and(long[] prefixes, int prefix, long[] bitmaps, int bitmap, int words) {
        int count = 0;
        for (int word = 0; word < words; word++) {
            long both = prefixes[prefix + word] & bitmaps[bitmap + word];
            prefixes[prefix + words + word] = both;
            count += Long.bitCount(both);
        }
        return count;
    }
}
