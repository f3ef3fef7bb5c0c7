package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** A projection while it is built. Equal baskets become one, with a weight. One thread uses an instance. */
final class MergedBaskets {
    /** Laid out as in a {@link Projection}. */
    int[] baskets = {-1};

    int size;

    /** An open-addressed table of where baskets end. */
    private int[] slots = new int[0];

    private int mask;
    private int count;
    private long pairs;

    private final LongConsumer claim;

    /** {@code claim} is told by how many bytes the arrays are about to grow. */
    MergedBaskets(LongConsumer claim) {
        this.claim = claim;
    }

    /** Makes room for so many baskets. */
    void clear(int expected) {
        size = 1;
        count = 0;
        pairs = 0;
        // Up to 64 baskets fit one word of a bitmap anyway, so they are not merged.
        mask = expected <= Long.SIZE ? 0 : Integer.highestOneBit(Math.min(expected, 1 << 28)) * 4 - 1;
        if (slots.length <= mask) {
            claim.accept((long) Integer.BYTES * (mask + 1 - slots.length));
            slots = new int[mask + 1];
        } else {
            Arrays.fill(slots, 0, mask + 1, 0);
        }
    }

    /** Adds a candidate's baskets. {@code numbers} is 0 for an item to leave out, and else one more than its number. */
    void project(Projection parent, int candidate, int lowest, int[] numbers, int guards) {
        int[] source = parent.baskets;
        for (int tid = parent.tidStarts[candidate]; tid < parent.tidStarts[candidate + 1]; tid++) {
            int end = parent.tids[tid];
            int start = end;
            while (source[start - 1] >= lowest) {
                start--;
            }
            if (baskets.length <= size + end - start) {
                grow((int) Math.min(Integer.MAX_VALUE - 8, 2L * (size + end - start)));
            }
            int[] target = baskets;
            int next = size;
            for (int at = start; at < end; at++) {
                int number = numbers[source[at]] - 1;
                target[next] = number;
                next += ~number >>> 31;
            }
            // A basket is needed only if it has a pair to count, and pairs of two guards are never counted.
            if (next - size > 1 && target[next - 1] >= guards) {
                close(next, source[end]);
            }
        }
    }

    private void grow(int capacity) {
        claim.accept((long) Integer.BYTES * (capacity - baskets.length));
        baskets = Arrays.copyOf(baskets, capacity);
    }

    private void close(int end, int negatedWeight) {
        int length = end - size;
        if (mask > 0) {
            int hash = 0;
            for (int at = size; at < end; at++) {
                hash = hash * 961 + baskets[at] + 1;
            }
            int slot = (hash * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(mask);
            for (int known; (known = slots[slot]) != 0; slot = (slot + 1) & mask) {
                if (known > length
                        && baskets[known - length - 1] < 0
                        && Arrays.equals(baskets, known - length, known, baskets, size, end)) {
                    baskets[known] += negatedWeight;
                    return;
                }
            }
            slots[slot] = end;
        }
        baskets[end] = negatedWeight;
        size = end + 1;
        count++;
        pairs += (long) length * (length - 1) / 2;
    }

    /** The number of baskets. */
    int count() {
        return count;
    }

    /** The pairs of items in all the baskets. */
    long pairs() {
        return pairs;
    }

    /** About how many words a tid bitmap would take. */
    int words() {
        return Math.ceilDiv(count, Long.SIZE);
    }

    Projection toProjection(int guards, int[] items, int[] counts) {
        return new Projection(Arrays.copyOf(baskets, size), size, guards, items, counts);
    }
}
