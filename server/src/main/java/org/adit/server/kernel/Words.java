package org.adit.server.kernel;

import java.util.Arrays;
import org.roaringbitmap.ArrayContainer;
import org.roaringbitmap.BitmapContainer;
import org.roaringbitmap.Container;

/**
 * Operations on a set of a block's rows, held as a bitmap of {@link #LENGTH} words. Row {@code r} is bit {@code r % 64}
 * of word {@code r / 64}. The loops are plain so that the JIT vectorises them.
 */
public final class Words {
    public static final int BLOCK_ROWS = 1 << 16;
    public static final int LENGTH = BLOCK_ROWS / Long.SIZE;

    /** {@link #toRows} writes this far past the last row, which spares it a branch. */
    private static final int OVERSHOOT = 4;

    private Words() {}

    public static long[] create() {
        return new long[LENGTH];
    }

    /** An array that {@link #toRows} can fill. */
    public static char[] createRows() {
        return new char[BLOCK_ROWS + OVERSHOOT];
    }

    public static int blocksFor(int rows) {
        return Math.ceilDiv(rows, BLOCK_ROWS);
    }

    public static int rowsInBlock(int rows, int block) {
        return Math.min(BLOCK_ROWS, rows - block * BLOCK_ROWS);
    }

    public static void clear(long[] words) {
        Arrays.fill(words, 0);
    }

    public static void copy(long[] source, long[] target) {
        System.arraycopy(source, 0, target, 0, LENGTH);
    }

    /** Sets the first rows and clears the rest. */
    public static void fill(long[] words, int rows) {
        Arrays.fill(words, -1);
        truncate(words, rows);
    }

    /** Clears all but the first rows. */
    public static void truncate(long[] words, int rows) {
        if (rows < BLOCK_ROWS) {
            words[rows >>> 6] &= (1L << rows) - 1;
            Arrays.fill(words, (rows >>> 6) + 1, LENGTH, 0);
        }
    }

    public static void and(long[] a, long[] b, long[] result) {
        for (int i = 0; i < LENGTH; i++) {
            result[i] = a[i] & b[i];
        }
    }

    public static void andNot(long[] a, long[] b, long[] result) {
        for (int i = 0; i < LENGTH; i++) {
            result[i] = a[i] & ~b[i];
        }
    }

    public static void or(long[] a, long[] b, long[] result) {
        for (int i = 0; i < LENGTH; i++) {
            result[i] = a[i] | b[i];
        }
    }

    public static int count(long[] words) {
        int count = 0;
        for (int i = 0; i < LENGTH; i++) {
            count += Long.bitCount(words[i]);
        }
        return count;
    }

    /** 1 if the row is set, else 0. */
    public static long bit(long[] words, int row) {
        return (words[row >>> 6] >>> row) & 1;
    }

    /** Sets the first {@code count} rows of a list, and clears all others. */
    public static void fromRows(char[] rows, int count, long[] words) {
        clear(words);
        for (int i = 0; i < count; i++) {
            words[rows[i] >>> 6] |= 1L << rows[i];
        }
    }

    /** Lists the set rows in ascending order and returns their number. */
    public static int toRows(long[] words, char[] rows) {
        return toRows(words, count(words), rows);
    }

    /** The same for a caller that has counted them. */
    public static int toRows(long[] words, int known, char[] rows) {
        if (known >= DenseRows.MIN_ROWS) {
            return DenseRows.list(words, rows);
        }
        int count = 0;
        for (int i = 0; i < LENGTH && count < known; i++) {
            long word = words[i];
            int first = i << 6;
            int end = count + Long.bitCount(word);
            // Four rows are written at a time, even if fewer are left. A loop over single bits would be mispredicted
            // once a word.
            for (int at = count; at < end; at += OVERSHOOT) {
                rows[at] = (char) (first + Long.numberOfTrailingZeros(word));
                word &= word - 1;
                rows[at + 1] = (char) (first + Long.numberOfTrailingZeros(word));
                word &= word - 1;
                rows[at + 2] = (char) (first + Long.numberOfTrailingZeros(word));
                word &= word - 1;
                rows[at + 3] = (char) (first + Long.numberOfTrailingZeros(word));
                word &= word - 1;
            }
            count = end;
        }
        return count;
    }

    /** The rows as a Roaring container, in the form that Roaring's format expects. {@code rows} is scratch space. */
    public static Container toContainer(long[] words, char[] rows) {
        int count = count(words);
        return count > 4096
                ? new BitmapContainer(words.clone(), count)
                : new ArrayContainer(Arrays.copyOf(rows, toRows(words, rows)));
    }
}
