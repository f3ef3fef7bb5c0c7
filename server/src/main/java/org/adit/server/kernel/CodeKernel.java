package org.adit.server.kernel;

import java.util.BitSet;
import org.agrona.UnsafeApi;

/** Reads and counts the full dictionary codes of listed rows. */
public final class CodeKernel {
    private CodeKernel() {}

    /** Fetches the code of each listed row from a column of 1, 2 or 4 bytes a row. */
    public static void fetch(long column, int width, char[] rows, int count, int[] codes) {
        switch (width) {
            case 1 -> {
                for (int i = 0; i < count; i++) {
                    codes[i] = UnsafeApi.getByte(column + rows[i]) & 0xff;
                }
            }
            case 2 -> {
                for (int i = 0; i < count; i++) {
                    codes[i] = UnsafeApi.getChar(column + 2L * rows[i]);
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    codes[i] = UnsafeApi.getInt(column + 4L * rows[i]);
                }
            }
        }
    }

    /** Fetches the entry of a table for the code of each listed row. */
    public static void lookUp(long column, int width, char[] rows, int count, long[] table, long[] entries) {
        switch (width) {
            case 1 -> {
                for (int i = 0; i < count; i++) {
                    entries[i] = table[UnsafeApi.getByte(column + rows[i]) & 0xff];
                }
            }
            case 2 -> {
                for (int i = 0; i < count; i++) {
                    entries[i] = table[UnsafeApi.getChar(column + 2L * rows[i])];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    entries[i] = table[UnsafeApi.getInt(column + 4L * rows[i])];
                }
            }
        }
    }

    public static void count(int[] codes, int count, int[] rowsByCode) {
        for (int i = 0; i < count; i++) {
            rowsByCode[codes[i]]++;
        }
    }

    /** Clears each listed row whose code is outside {@code low..high}. */
    public static void keepRange(char[] rows, int[] codes, int count, int low, int high, long[] words) {
        for (int i = 0; i < count; i++) {
            int outside = ((codes[i] - low) | (high - codes[i])) >>> 31;
            words[rows[i] >>> 6] &= ~((long) outside << rows[i]);
        }
    }

    /** Clears each listed row whose code is not wanted. */
    public static void keepSet(char[] rows, int[] codes, int count, BitSet wanted, long[] words) {
        for (int i = 0; i < count; i++) {
            words[rows[i] >>> 6] &= ~((wanted.get(codes[i]) ? 0L : 1L) << rows[i]);
        }
    }

    /** Adds the weight of each listed row that is in the cover to {@code table[code - firstCode]}. */
    public static void addCovered(
            char[] rows, int[] codes, long[] weights, int count, long[] cover, int firstCode, long[] table) {
        for (int i = 0; i < count; i++) {
            table[codes[i] - firstCode] += weights[i] & -Words.bit(cover, rows[i]);
        }
    }

    /** The same for a table of the rows and one of their amounts, in one pass. */
    public static void countAndAddCovered(
            char[] rows,
            int[] codes,
            long[] amounts,
            int count,
            long[] cover,
            int firstCode,
            long[] counts,
            long[] sums) {
        for (int i = 0; i < count; i++) {
            long covered = Words.bit(cover, rows[i]);
            int slot = codes[i] - firstCode;
            counts[slot] += covered;
            sums[slot] += amounts[i] & -covered;
        }
    }
}
