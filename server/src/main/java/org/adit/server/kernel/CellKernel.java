package org.adit.server.kernel;

import java.util.Arrays;
import java.util.Objects;
import org.agrona.UnsafeApi;

/** Counts the cells of up to three columns of one-byte groups in an array. One thread uses an instance. */
public final class CellKernel {
    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);
    private static final long INT_ARRAY = UnsafeApi.arrayBaseOffset(int[].class);
    private static final int INTS = 512;
    private static final int CHUNK_ROWS = INTS * Integer.BYTES;

    // Four rows to an int, because the JIT vectorises arithmetic on ints but not their widening from bytes.
    private final int[][] packed = new int[3][INTS];
    private final int[] keys = new int[INTS];

    /** Increments, for each row, the counter at the sum of each column's group times its stride. */
    public void count(byte[][] columns, int[] strides, int rows, int[] counts) {
        int[] factors = Arrays.copyOf(strides, packed.length);
        int row = 0;
        for (; row + CHUNK_ROWS <= rows; row += CHUNK_ROWS) {
            for (int column = 0; column < columns.length; column++) {
                Objects.checkFromIndexSize(row, CHUNK_ROWS, columns[column].length);
                UnsafeApi.copyMemory(columns[column], BYTE_ARRAY + row, packed[column], INT_ARRAY, CHUNK_ROWS);
            }
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                computeKeys(packed[0], packed[1], packed[2], factors, shift, keys);
                increment(keys, counts);
            }
        }
        for (; row < rows; row++) {
            int key = 0;
            for (int column = 0; column < columns.length; column++) {
                key += (columns[column][row] & 0xff) * strides[column];
            }
            counts[key]++;
        }
    }

    private static void computeKeys(int[] first, int[] second, int[] third, int[] factors, int shift, int[] keys) {
        int firstFactor = factors[0];
        int secondFactor = factors[1];
        int thirdFactor = factors[2];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = ((first[i] >>> shift) & 0xff) * firstFactor
                    + ((second[i] >>> shift) & 0xff) * secondFactor
                    + ((third[i] >>> shift) & 0xff) * thirdFactor;
        }
    }

    private static void increment(int[] keys, int[] counts) {
        for (int key : keys) {
            counts[key]++;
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
