package org.adit.server.engine.select;

/**
 * The bits of a row set at a few fixed places, which are the same for every set of a table. Planners intersect samples
 * to estimate how far the sets overlap. Immutable.
 */
public final class RowSample {
    /** A sample has at most this many words of 64 rows, which are spread evenly over the table. */
    static final int MAX_WORDS = 512;

    private static final int MIN_WORDS = 64;
    /** With a larger share of a small table, planning would cost more than the counting that it saves. */
    private static final int ROWS_PER_SAMPLED_ROW = 8;

    private final long[] words;
    private final int count;

    RowSample(long[] words) {
        this.words = words;
        this.count = countShared(words, words);
    }

    static int wordsFor(long tableRows) {
        return Math.clamp(tableRows / (ROWS_PER_SAMPLED_ROW * Long.SIZE), MIN_WORDS, MAX_WORDS);
    }

    /** The rows of a table that each sampled row stands for. */
    public static double rowsPerBit(long tableRows) {
        return (double) tableRows / (wordsFor(tableRows) * Long.SIZE);
    }

    public int count() {
        return count;
    }

    public int countShared(RowSample other) {
        return countShared(words, other.words);
    }

    private static int countShared(long[] a, long[] b) {
        int count = 0;
        for (int i = 0; i < a.length; i++) {
            count += Long.bitCount(a[i] & b[i]);
        }
        return count;
    }

    public RowSample without(RowSample other) {
        long[] rest = new long[words.length];
        for (int i = 0; i < words.length; i++) {
            rest[i] = words[i] & ~other.words[i];
        }
        return new RowSample(rest);
    }

    public RowSample with(RowSample other) {
        long[] both = new long[words.length];
        for (int i = 0; i < words.length; i++) {
            both[i] = words[i] | other.words[i];
        }
        return new RowSample(both);
    }
}
