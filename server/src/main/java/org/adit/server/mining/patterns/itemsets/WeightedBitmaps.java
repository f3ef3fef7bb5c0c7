package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;

/**
 * Lays weighted baskets out as tid bitmaps. The bits of a word all weigh the same power of two, and a basket has a bit
 * for each power in its weight. So a count is still a sum of popcounts. One thread uses an instance.
 */
final class WeightedBitmaps {
    /** The words of a bitmap, and the power of two of each. */
    int words;

    int[] powers = new int[0];

    /** The highest power. A heavier basket has several bits of it. */
    int top;

    private final int[] withPower = new int[Integer.SIZE];
    private final int[] nextBit = new int[Integer.SIZE];

    /** Chooses the layout with the fewest words. */
    void plan(MergedBaskets source) {
        Arrays.fill(withPower, 0);
        long rest = 0;
        for (int at = 1; at < source.size; at++) {
            for (int weight = Math.max(0, -source.baskets[at]); weight != 0; weight &= weight - 1) {
                withPower[Integer.numberOfTrailingZeros(weight)]++;
                rest += Integer.lowestOneBit(weight);
            }
        }
        words = Integer.MAX_VALUE;
        for (int power = 0, below = 0; power == 0 || rest > 0; power++) {
            nextBit[power] = below * Long.SIZE;
            if (below + Math.ceilDiv(rest, Long.SIZE) < words) {
                words = (int) (below + Math.ceilDiv(rest, Long.SIZE));
                top = power;
            }
            below += Math.ceilDiv(withPower[power], Long.SIZE);
            rest = (rest - withPower[power]) / 2;
        }
        if (powers.length < words) {
            powers = new int[words];
        }
        for (int power = 0; power <= top; power++) {
            Arrays.fill(powers, nextBit[power] / Long.SIZE, words, power);
        }
    }

    /** Sets the bits of the planned baskets in empty bitmaps, one after the other for each item. */
    void fill(MergedBaskets source, long[] bitmaps) {
        int[] baskets = source.baskets;
        for (int start = 1, end = 1; end < source.size; end++) {
            if (baskets[end] < 0) {
                for (int weight = -baskets[end]; weight > 0; ) {
                    int power = Math.min(top, Integer.numberOfTrailingZeros(weight));
                    int bit = nextBit[power]++;
                    for (int at = start; at < end; at++) {
                        bitmaps[baskets[at] * words + (bit >>> 6)] |= 1L << bit;
                    }
                    weight -= 1 << power;
                }
                start = end + 1;
            }
        }
    }

    /** Writes the intersection of two bitmaps, and returns its weight. */
    int intersect(long[] source, int first, int second, long[] target, int at) {
        int count = 0;
        for (int word = 0; word < words; word++) {
            long both = source[first + word] & source[second + word];
            target[at + word] = both;
            count += Long.bitCount(both) << powers[word];
        }
        return count;
    }
}
