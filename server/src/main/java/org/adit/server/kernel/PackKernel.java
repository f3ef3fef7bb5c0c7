package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/** Combines the bins of several narrow columns into one byte for each row, eight rows at a time. */
public final class PackKernel {
    private static final long ONES = 0x0101010101010101L;

    private PackKernel() {}

    /**
     * Writes the sum of each column's byte times its stride, less {@code lowest}. Each result must fit in a byte. Carries between the
     * rows of a long then cancel out, as the sum is linear.
     */
    public static void pack(long[] columns, int[] strides, int lowest, int rows, long target) {
        long bytes = Math.ceilDiv(Math.min(rows, Words.BLOCK_ROWS), Long.BYTES) * (long) Long.BYTES;
        addTwo(columns[0], strides[0], columns[1], strides[1], -lowest * ONES, bytes, target);
        for (int column = 2; column < columns.length; column++) {
            addTwo(target, 1, columns[column], strides[column], 0, bytes, target);
        }
    }

    private static void addTwo(
            long first, long firstStride, long second, long secondStride, long constant, long bytes, long target) {
        for (long at = 0; at < bytes; at += Long.BYTES) {
            UnsafeApi.putLong(
                    target + at,
                    UnsafeApi.getLong(first + at) * firstStride
                            + UnsafeApi.getLong(second + at) * secondStride
                            + constant);
        }
    }
}
