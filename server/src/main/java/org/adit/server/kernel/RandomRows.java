package org.adit.server.kernel;

/**
 * Samples and shuffles rows by hashing their numbers, so that the result depends on neither threads nor the order of
 * blocks.
 */
public final class RandomRows {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;
    private static final int ROUNDS = 6;

    private RandomRows() {}

    /** The finaliser of SplitMix64. */
    private static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }

    /** Keeps each set row of a block with the probability {@code share}, and clears the others. */
    public static void keepShare(long[] words, long firstRow, double share, long seed) {
        long limit = (long) Math.scalb(share, 53);
        long start = mix(seed + GOLDEN_RATIO) + firstRow * GOLDEN_RATIO;
        for (int i = 0; i < Words.LENGTH; i++) {
            long kept = 0;
            for (int bit = 0; words[i] != 0 && bit < Long.SIZE; bit++) {
                long draw = mix(start + ((long) i * Long.SIZE + bit) * GOLDEN_RATIO) >>> 11;
                kept |= ((draw - limit) >>> 63) << bit;
            }
            words[i] &= kept;
        }
    }

    /** A seeded permutation of the numbers below {@code 4^halfBits}: a Feistel network. */
    public static long permute(long number, int halfBits, long seed) {
        long mask = (1L << halfBits) - 1;
        long key = mix(seed);
        long left = number >>> halfBits;
        long right = number & mask;
        for (int round = 0; round < ROUNDS; round++) {
            long next = left ^ (mix(key + (right * ROUNDS + round) * GOLDEN_RATIO) & mask);
            left = right;
            right = next;
        }
        return left << halfBits | right;
    }
}
