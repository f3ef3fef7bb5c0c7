package org.adit.server.kernel;

import java.util.Arrays;

/**
 * Gives each row a signature: a byte that says which of up to eight sets of rows hold it, bit {@code j} for {@code
 * sets[j]}. Counting rows by signature and bin yields the histograms of all the sets, and of their overlaps, with one
 * increment a row.
 *
 * <p>For example, take the class "churned" as set 0, and the covers A and B as sets 1 and 2:
 *
 * <pre>
 * row   churned   in A   in B   signature   bin of age
 *  0      yes     yes     no      011           4
 *  1      no      yes     yes     110           4
 *  2      yes     yes     yes     111           4
 *  3      no      no      yes     100           7
 * </pre>
 *
 * Each row increments one counter, {@code counts[signature][bin]}, although rows 1 and 2 are in both covers. Afterwards
 * the counters whose signature has A's bit (010, 011, 110 and 111) add up to A's histogram, which has 3 rows in bin 4.
 * Those that also have the class's bit (011 and 111) give its 2 churned rows there. {@link CountTable} does that adding,
 * whose cost depends on the size of the table and not on the number of rows.
 */
public final class Signatures {
    public static final int MAX_SETS = Byte.SIZE;

    /** Up to this many listed rows, looking up each is cheaper than computing the signatures of the whole block. */
    private static final int MAX_PROBED_ROWS = 3000;

    /** For each byte, its eight bits as the lowest bits of eight bytes. */
    private static final long[] SPREAD = new long[256];

    static {
        for (int bits = 1; bits < SPREAD.length; bits++) {
            SPREAD[bits] = SPREAD[bits >>> 1] << Byte.SIZE | (bits & 1);
        }
    }

    private Signatures() {}

    /** Computes the signature of every row of the block. */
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

    /** Computes the signatures of the listed rows, in the order of the list, which must be ascending. */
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
