package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.SetFilter;

/** Some subsets of a few items, each with its count. One thread uses an instance. */
final class Subsets {
    static final int MAX_ITEMS = 9;

    /** The item of each of the {@code width} bits. */
    final int[] items = new int[MAX_ITEMS];

    int width;

    final int[] masks = new int[1 << MAX_ITEMS];
    final int[] counts = new int[1 << MAX_ITEMS];
    int size;

    /** Zero between calls. */
    private final int[] table = new int[1 << MAX_ITEMS];

    /**
     * Finds the frequent subsets of the baskets' lowest bits, but for the empty one, without a search. A table takes the
     * weight of each mask. Then, bit by bit, each entry with the bit is added to the one without it, which leaves the
     * weight of all its supersets in each entry.
     */
    void find(DenseSearch.Level level, int bits, int minCount) {
        MaskedBaskets baskets = level.baskets;
        width = bits;
        System.arraycopy(level.items, 0, items, 0, bits);
        int entries = 1 << bits;
        for (int at = 0; at < baskets.size; at++) {
            table[(int) baskets.masks[at] & (entries - 1)] += baskets.weights[at];
        }
        int bit = 0;
        for (; bit + 3 <= bits; bit += 3) {
            foldThree(1 << bit, entries);
        }
        for (; bit < bits; bit++) {
            fold(1 << bit, entries);
        }
        // A projection leaves out the baskets of one item.
        for (bit = 0; bit < bits; bit++) {
            table[1 << bit] = level.counts[bit];
        }
        int found = 0;
        for (int mask = 1; mask < entries; mask++) {
            masks[found] = mask;
            counts[found] = table[mask];
            found += (minCount - 1 - table[mask]) >>> 31;
        }
        size = found;
        Arrays.fill(table, 0, entries, 0);
    }

    /** Holds only the subset without items, with this count. */
    Subsets ofNoItem(int count) {
        width = 0;
        size = 1;
        masks[0] = 0;
        counts[0] = count;
        return this;
    }

    /** Writes the items of a subset from a position on, and returns the position after them. */
    int copyItems(int subset, int[] target, int from) {
        int next = from;
        for (int rest = masks[subset]; rest != 0; rest &= rest - 1) {
            target[next++] = items[Integer.numberOfTrailingZeros(rest)];
        }
        return next;
    }

    /** Whether each of these, with so many fixed items and any of the optional ones, has a length that is wanted. */
    boolean allFit(int fixed, int optionals, SetFilter filter) {
        return fixed + Math.min(1, width) >= filter.minLength() && fixed + optionals + width <= filter.maxLength();
    }

    private void fold(int bit, int entries) {
        for (int with = bit; with < entries; with = (with + 1) | bit) {
            table[with - bit] += table[with];
        }
    }

    /** The same for a bit and the next two, with a third of the loads and stores. */
    private void foldThree(int bit, int entries) {
        int[] sums = table;
        for (int at = 0; at < entries; at = ((at | (7 * bit)) + 1) & ~(7 * bit)) {
            int s7 = sums[at + 7 * bit];
            int s6 = sums[at + 6 * bit] + s7;
            int s5 = sums[at + 5 * bit];
            int s4 = sums[at + 4 * bit] + s5;
            int s3 = sums[at + 3 * bit];
            int s2 = sums[at + 2 * bit] + s3;
            int s1 = sums[at + bit];
            int s0 = sums[at] + s1;
            s5 += s7;
            s4 += s6;
            sums[at + 6 * bit] = s6;
            sums[at + 5 * bit] = s5;
            sums[at + 4 * bit] = s4;
            sums[at + 3 * bit] = s3 + s7;
            sums[at + 2 * bit] = s2 + s6;
            sums[at + bit] = s1 + s3 + s5;
            sums[at] = s0 + s2 + s4;
        }
    }
}
