package org.adit.server.engine.cells;

import java.util.Arrays;
import org.adit.server.storage.Dictionary;

/**
 * A batch of consecutive rows of a cell scan, decoded once for all its tables. For each row it holds the group on each
 * axis, the value of the measure and the amount in each added lane.
 *
 * <p>The layout is an array for each of those. An axis of up to 256 groups is narrow and takes a byte a row, and any
 * other takes an int. Several threads may each fill their own range, and afterwards all may read.
 */
final class DecodedRows {
    private static final int BYTE_GROUPS = 256;
    private static final int MEASURE_BYTES = Long.BYTES + 1;

    private final byte[][] narrow;
    private final int[][] wide;
    final long[] numbers;
    final boolean[] hasNumber;

    /** By added lane and row. */
    final long[][] amounts;

    private int rows;

    /** An axis of size 0 is one that no grouping uses, and takes no room. */
    DecodedRows(int[] axisSizes, boolean measured, int addedLanes, int capacity) {
        amounts = new long[addedLanes][capacity];
        narrow = new byte[axisSizes.length][];
        wide = new int[axisSizes.length][];
        for (int axis = 0; axis < axisSizes.length; axis++) {
            narrow[axis] = new byte[bytesPerRow(axisSizes[axis]) == 1 ? capacity : 0];
            wide[axis] = new int[bytesPerRow(axisSizes[axis]) > 1 ? capacity : 0];
        }
        numbers = new long[measured ? capacity : 0];
        hasNumber = new boolean[numbers.length];
    }

    static long bytesPerRow(int[] axisSizes, boolean measured, int addedLanes) {
        return Arrays.stream(axisSizes).mapToLong(DecodedRows::bytesPerRow).sum()
                + (measured ? MEASURE_BYTES : 0)
                + (long) addedLanes * Long.BYTES;
    }

    private static int bytesPerRow(int axisSize) {
        return axisSize == 0 ? 0 : axisSize <= BYTE_GROUPS ? 1 : Integer.BYTES;
    }

    void setRows(int count) {
        rows = count;
    }

    int rows() {
        return rows;
    }

    boolean isNarrow(int axis) {
        return wide[axis].length == 0;
    }

    byte[] narrow(int axis) {
        return narrow[axis];
    }

    void put(int axis, int offset, int[] groups, int count) {
        if (!isNarrow(axis)) {
            System.arraycopy(groups, 0, wide[axis], offset, count);
            return;
        }
        byte[] bytes = narrow[axis];
        for (int i = 0; i < count; i++) {
            bytes[offset + i] = (byte) groups[i];
        }
    }

    void putNumbers(int offset, int[] codes, int count, Dictionary dictionary, SummaryLayout summaries) {
        for (int i = 0; i < count; i++) {
            hasNumber[offset + i] = codes[i] != Dictionary.MISSING;
            numbers[offset + i] = codes[i] == Dictionary.MISSING ? 0 : summaries.numberOf(dictionary, codes[i]);
        }
    }

    /**
     * For {@code count} rows from {@code from}, multiplies the row's key by the base and adds its group on this axis.
     */
    void appendDigit(int axis, long base, int from, int count, long[] keys) {
        if (isNarrow(axis)) {
            byte[] groups = narrow[axis];
            for (int i = 0; i < count; i++) {
                keys[i] = keys[i] * base + (groups[from + i] & 0xff);
            }
        } else {
            int[] groups = wide[axis];
            for (int i = 0; i < count; i++) {
                keys[i] = keys[i] * base + groups[from + i];
            }
        }
    }
}
