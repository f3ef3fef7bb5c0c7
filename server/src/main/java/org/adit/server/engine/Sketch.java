package org.adit.server.engine;

/** The same small sample of rows from every set of a table, from which plans estimate how sets overlap. Immutable. */
final class Sketch {
    /** Words of 64 rows, spread evenly over the table. */
    static final int WORDS = 512;

    private final long[] words;
    private final int count;

    Sketch(long[] words) {
        this.words = words;
        this.count = countShared(words, words);
    }

    /** The rows of a table that each sampled row stands for. */
    static double rowsPerBit(long tableRows) {
        return (double) tableRows / (WORDS * Long.SIZE);
    }

    int count() {
        return count;
    }

    int countShared(Sketch other) {
        return countShared(words, other.words);
    }

    private static int countShared(long[] a, long[] b) {
        int count = 0;
        for (int i = 0; i < WORDS; i++) {
            count += Long.bitCount(a[i] & b[i]);
        }
        return count;
    }

    Sketch without(Sketch other) {
        long[] rest = new long[WORDS];
        for (int i = 0; i < WORDS; i++) {
            rest[i] = words[i] & ~other.words[i];
        }
        return new Sketch(rest);
    }

    Sketch with(Sketch other) {
        long[] both = new long[WORDS];
        for (int i = 0; i < WORDS; i++) {
            both[i] = words[i] | other.words[i];
        }
        return new Sketch(both);
    }
}
