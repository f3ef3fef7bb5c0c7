package org.adit.server.kernel;

import java.util.Arrays;

/**
 * Gives each row a byte that says which of up to eight sets it is in: bit {@code j} for {@code sets[j]}. Counting rows
 * by signature and bin yields the histograms of all the sets, and of their overlaps, with one increment a row.
 */
public final class Signatures {
    public static final int MAX_SETS = Byte.SIZE;

    /** Up to here, looking up each listed row is cheaper than signing the whole block. */
    private static final int MAX_PROBED_ROWS = 3000;

    /** For each byte, its eight bits as the lowest bits of eight bytes. */
    private static final long[] SPREAD = new long[256];

    static {
        for (int bits = 1; bits < SPREAD.length; bits++) {
            SPREAD[bits] = SPREAD[bits >>> 1] << Byte.SIZE | (bits & 1);
        }
    }

    private Signatures() {}

    /** Signs every row of the block. */
    public static void ofBlock(long[][] sets, int blockRows, byte[] signatures) {
        int words = Math.ceilDiv(blockRows, Long.SIZE);
        Arrays.fill(signatures, 0, words * Long.SIZE, (byte) 0);
        for (int set = 0; set < sets.length; set++) {
            addBit(sets[set], words, set, signatures);
        }
    }

    private static void addBit(long[] set, int words, int bit, byte[] signatures) {
        for (int i = 0; i < words; i++) {
            long word = set[i];
            for (int part = 0; part < Long.BYTES; part++) {
                int at = i * Long.SIZE + part * Byte.SIZE;
                long spread = SPREAD[(int) (word >>> (part * Byte.SIZE)) & 0xff];
                Memory.putLong(signatures, at, Memory.getLong(signatures, at) | spread << bit);
            }
        }
    }

    /** Signs the listed rows, in the order of the list, which ascends. */
    public static void ofRows(long[][] sets, int blockRows, char[] rows, int count, byte[] signatures) {
        if (count > MAX_PROBED_ROWS) {
            ofBlock(sets, blockRows, signatures);
            for (int i = 0; i < count; i++) {
                signatures[i] = signatures[rows[i]];
            }
            return;
        }
        Arrays.fill(signatures, 0, count, (byte) 0);
        for (int set = 0; set < sets.length; set++) {
            long[] words = sets[set];
            for (int i = 0; i < count; i++) {
                signatures[i] = (byte) (signatures[i] | Words.bit(words, rows[i]) << set);
            }
        }
    }
}
