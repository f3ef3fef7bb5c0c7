package org.adit.server.mining.patterns.itemsets;

/**
 * Many sets of the same few items. A set is a mask with a bit for each of its items. Each of the {@code size} masks
 * stands for itself with every subset of the optional bits, and those sets all have its count. Whoever fills it
 * reuses it.
 */
public final class SetFamily {
    /** The item of each of the {@code width} bits, ascending. */
    public final int[] items = new int[Long.SIZE];

    public int width;
    public long optional;
    public final long[] masks = new long[1 << Subsets.MAX_ITEMS];
    public final int[] counts = new int[masks.length];
    public int size;

    private final int[] unsorted = new int[Long.SIZE];
    private final BitMoves moves = new BitMoves();

    /** Takes a prefix's items with each of the subsets. They are at most 64 with the optional ones. */
    void load(int[] fixed, int fixedCount, int[] optionalItems, int optionalCount, Subsets subsets) {
        width = subsets.width + optionalCount + fixedCount;
        System.arraycopy(subsets.items, 0, unsorted, 0, subsets.width);
        System.arraycopy(optionalItems, 0, unsorted, subsets.width, optionalCount);
        System.arraycopy(fixed, 0, unsorted, width - fixedCount, fixedCount);
        long always = 0;
        optional = 0;
        for (int at = 0; at < width; at++) {
            int rank = 0;
            for (int other = 0; other < width; other++) {
                rank += (unsorted[other] - unsorted[at]) >>> 31;
            }
            items[rank] = unsorted[at];
            if (at < subsets.width) {
                moves.targets[at] = 1L << rank;
            } else if (at < width - fixedCount) {
                optional |= 1L << rank;
            } else {
                always |= 1L << rank;
            }
        }
        moves.prepare(subsets.width);
        size = subsets.size;
        for (int at = 0; at < size; at++) {
            masks[at] = always | moves.ofByte(subsets.masks[at], 0) | moves.ofByte(subsets.masks[at], Byte.SIZE);
            counts[at] = subsets.counts[at];
        }
    }

    /** The subset of some bits that follows this one in a listing, or 0 after the last. */
    public static long after(long subset, long optional) {
        return (subset - optional) & optional;
    }

    /** Shows each set to a visitor, until that stops it. */
    void list(SetVisitor visitor) {
        for (int at = 0; at < size; at++) {
            long subset = 0;
            do {
                int length = 0;
                for (long rest = masks[at] | subset; rest != 0; rest &= rest - 1) {
                    unsorted[length++] = items[Long.numberOfTrailingZeros(rest)];
                }
                if (!visitor.visit(unsorted, length, counts[at])) {
                    return;
                }
            } while ((subset = after(subset, optional)) != 0);
        }
    }
}
