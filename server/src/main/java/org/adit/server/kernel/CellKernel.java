package org.adit.server.kernel;

import java.util.Arrays;
import java.util.Objects;
import org.agrona.UnsafeApi;

/**
 * Counts the cells of up to three columns of one-byte groups in an array. One thread uses an instance.
 *
 * <p>It computes the keys of a chunk of rows first, in a loop that the JIT vectorises, and increments their counters in
 * a second loop. One int read from a column holds four rows, which are taken out by shifts. If the array has at most
 * 65,536 counters, two keys fit in an int and are computed together.
 */
public final class CellKernel {
    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);
    private static final long INT_ARRAY = UnsafeApi.arrayBaseOffset(int[].class);
    private static final int MAX_COLUMNS = 3;
    private static final int INTS = 512;
    private static final int CHUNK_ROWS = INTS * Integer.BYTES;
    private static final int BOTH_HALVES = 0x10001;

    private final int[] keys = new int[INTS];

    /**
     * Increments, for each row, the counter at the sum of each column's group times its stride, less {@code firstKey}.
     * Every such counter must exist.
     */
    public void count(byte[][] columns, int[] strides, int firstKey, int rows, int[] counts) {
        int[] factors = Arrays.copyOf(strides, MAX_COLUMNS);
        for (byte[] column : columns) {
            Objects.checkFromIndexSize(0, rows, column.length);
        }
        int row = 0;
        for (; columns.length > 0 && row + CHUNK_ROWS <= rows; row += CHUNK_ROWS) {
            countChunk(columns, BYTE_ARRAY + row, factors, firstKey, counts);
        }
        for (; row < rows; row++) {
            int key = 0;
            for (int column = 0; column < columns.length; column++) {
                key += (columns[column][row] & 0xff) * strides[column];
            }
            counts[key - firstKey]++;
        }
    }

    private void countChunk(byte[][] columns, long start, int[] factors, int firstKey, int[] counts) {
        if (counts.length <= 1 << Short.SIZE) {
            for (int shift = 0; shift < Short.SIZE; shift += Byte.SIZE) {
                computeKeys(columns, start, factors, shift, 0xff * BOTH_HALVES, firstKey * BOTH_HALVES);
                incrementBothHalves(keys, counts);
            }
        } else {
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                computeKeys(columns, start, factors, shift, 0xff, firstKey);
                increment(keys, counts);
            }
        }
    }

    // Each int holds four rows, because the JIT vectorises arithmetic on ints but not their widening from bytes.
    private void computeKeys(byte[][] columns, long start, int[] factors, int shift, int mask, int subtracted) {
        byte[] first = columns[0];
        // A column that is not there has the factor 0.
        byte[] second = columns[1 % columns.length];
        byte[] third = columns[2 % columns.length];
        int firstFactor = factors[0];
        int secondFactor = factors[1];
        int thirdFactor = factors[2];
        for (int i = 0; i < INTS; i++) {
            keys[i] = ((UnsafeApi.getInt(first, start + 4L * i) >>> shift) & mask) * firstFactor
                    + ((UnsafeApi.getInt(second, start + 4L * i) >>> shift) & mask) * secondFactor
                    + ((UnsafeApi.getInt(third, start + 4L * i) >>> shift) & mask) * thirdFactor
                    - subtracted;
        }
    }

    private static void increment(int[] keys, int[] counts) {
        for (int key : keys) {
            counts[key]++;
        }
    }

    private static void incrementBothHalves(int[] keys, int[] counts) {
        for (int both : keys) {
            long low = INT_ARRAY + ((long) (both & 0xffff) << 2);
            UnsafeApi.putInt(counts, low, UnsafeApi.getInt(counts, low) + 1);
            long high = INT_ARRAY + ((long) (both >>> Short.SIZE) << 2);
            UnsafeApi.putInt(counts, high, UnsafeApi.getInt(counts, high) + 1);
        }
    }

    /** Lists the positions, counted from {@code start}, of the counters that are not 0, and returns their number. */
    public static int listFilled(int[] counts, int start, int length, int[] filled) {
        int size = 0;
        for (int i = 0; i < length; i++) {
            filled[size] = i;
            size += -counts[start + i] >>> 31;
        }
        return size;
    }
}
