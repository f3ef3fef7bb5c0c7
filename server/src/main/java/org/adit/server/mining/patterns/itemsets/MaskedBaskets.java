package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** Weighted baskets of up to 64 items, each as one word with a bit for each item. */
final class MaskedBaskets {
    /** For each byte, four words whose halves are all ones where the byte has its bits. */
    private static final long[] SPREAD = new long[4 * 256];

    private static final long HASH_MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final int MAX_SLOTS = 1 << 18;
    private static final int STRIDE = 1 << 10;

    static {
        Arrays.setAll(SPREAD, at -> {
            int twoBits = (at >>> 2) >>> (2 * (at & 3));
            return ((twoBits & 1) * 0xffff_ffffL) | (((twoBits >>> 1) & 1) * 0xffff_ffff_0000_0000L);
        });
    }

    long[] masks = new long[0];
    int[] weights = new int[0];
    int size;

    /** By hash, where a mask was last put. Each hit is checked, and a miss only costs a merge, so it is never cleared. */
    private int[] slots = new int[0];

    private final LongConsumer claim;

    /** {@code claim} is told by how many bytes the arrays are about to grow. */
    MaskedBaskets(LongConsumer claim) {
        this.claim = claim;
    }

    private void reserve(int capacity) {
        if (masks.length < capacity) {
            grow(Math.max(capacity, masks.length + masks.length / 2));
        }
    }

    private void grow(int capacity) {
        claim.accept((long) (Long.BYTES + Integer.BYTES) * (capacity - masks.length));
        masks = Arrays.copyOf(masks, capacity);
        weights = Arrays.copyOf(weights, capacity);
    }

    /**
     * Takes baskets that are laid out as in a {@link Projection}. The last of so many items gets the lowest bit, and
     * those before the last 64 are left out.
     */
    void load(int[] baskets, int length, int items, int capacity) {
        reserve(capacity);
        int first = Math.max(0, items - Long.SIZE);
        size = 0;
        long mask = 0;
        for (int at = 1; at < length; at++) {
            int entry = baskets[at];
            if (entry >= 0) {
                mask |= (entry >= first ? 1L : 0L) << (items - 1 - entry);
            } else {
                masks[size] = mask;
                weights[size++] = -entry;
                mask = 0;
            }
        }
    }

    /** Takes the baskets of another list that have a bit, without that and the higher ones, and merges equal ones. */
    void select(MaskedBaskets source, int bit) {
        int wanted = 4 * Integer.highestOneBit(Math.clamp(source.size, 1, MAX_SLOTS / 4));
        if (slots.length < wanted) {
            claim.accept((long) Integer.BYTES * (wanted - slots.length));
            slots = new int[wanted];
        }
        size = 0;
        for (int from = 0; from < source.size; from += STRIDE) {
            reserve(size + STRIDE);
            merge(pick(source, from, bit), Long.numberOfLeadingZeros(wanted - 1));
        }
    }

    /** Copies the baskets of one stride that have the bit to just after these, and returns where they end. */
    private int pick(MaskedBaskets source, int from, int bit) {
        long lower = (1L << bit) - 1;
        int next = size;
        for (int at = from, to = Math.min(source.size, from + STRIDE); at < to; at++) {
            long mask = source.masks[at];
            masks[next] = mask & lower;
            weights[next] = source.weights[at];
            next += (int) (mask >>> bit) & 1;
        }
        return next;
    }

    /** Adds the picked baskets to their equals, or else to the list. It has no branch, as none could be predicted. */
    private void merge(int end, int shift) {
        int next = size;
        for (int at = size; at < end; at++) {
            long mask = masks[at];
            int slot = (int) ((mask * HASH_MULTIPLIER) >>> shift);
            int known = slots[slot];
            long difference = masks[known] ^ mask;
            int isKnown = ((known - next) >> 31) & ~(int) ((difference | -difference) >> 63);
            int target = next + ((known - next) & isKnown);
            int weight = (weights[known] & isKnown) + weights[at];
            slots[slot] = target;
            masks[target] = mask;
            weights[target] = weight;
            next += 1 + isKnown;
        }
        size = next;
    }

    /** Writes the weight of each of the lowest bits. Eight are summed at once, two in each word. */
    void count(int bits, int[] counts) {
        for (int first = 0; first < bits; first += Byte.SIZE) {
            long a = 0;
            long b = 0;
            long c = 0;
            long d = 0;
            for (int at = 0; at < size; at++) {
                int spread = 4 * ((int) (masks[at] >>> first) & 0xff);
                long twice = weights[at] * 0x1_0000_0001L;
                a += SPREAD[spread] & twice;
                b += SPREAD[spread + 1] & twice;
                c += SPREAD[spread + 2] & twice;
                d += SPREAD[spread + 3] & twice;
            }
            putHalves(a, counts, first);
            putHalves(b, counts, first + 2);
            putHalves(c, counts, first + 4);
            putHalves(d, counts, first + 6);
        }
    }

    private static void putHalves(long word, int[] target, int at) {
        target[at] = (int) word;
        target[at + 1] = (int) (word >>> Integer.SIZE);
    }

    /** Takes the baskets of another list, with its lowest bits moved. */
    void rearrange(MaskedBaskets source, int bits, BitMoves moves) {
        reserve(source.size);
        size = source.size;
        System.arraycopy(source.weights, 0, weights, 0, size);
        for (int first = 0; first < bits; first += Byte.SIZE) {
            long kept = first == 0 ? 0 : -1;
            for (int at = 0; at < size; at++) {
                masks[at] = (masks[at] & kept) | moves.ofByte(source.masks[at], first);
            }
        }
    }
}
