package org.adit.server.kernel;

import java.util.Arrays;
import org.agrona.UnsafeApi;

/** Histograms of all rows of a block in order, where a row outside the cover weighs 0. Best for nearly full covers. */
public final class DenseKernel {
    private DenseKernel() {}

    /** Moves each listed row's weight to the row's own position, and gives the block's other rows 0. */
    public static void spread(char[] rows, long[] weights, int count, int blockRows, long[] weightByRow) {
        Arrays.fill(weightByRow, 0, blockRows, 0);
        for (int i = 0; i < count; i++) {
            weightByRow[rows[i]] = weights[i];
        }
    }

    /** For each of the first {@code width} columns, adds {@code weightByRow[row]} to the slot of each row. */
    public static void add(long[] columns, long[][] tables, int width, long[] weightByRow, int blockRows) {
        int next = 0;
        for (; next + 2 <= width; next += 2) {
            addTwo(columns[next], columns[next + 1], tables[next], tables[next + 1], weightByRow, blockRows);
        }
        if (next < width) {
            addOne(columns[next], tables[next], weightByRow, blockRows);
        }
    }

    private static void addTwo(long left, long right, long[] leftTable, long[] rightTable, long[] weights, int rows) {
        for (int row = 0; row < rows; row++) {
            long weight = weights[row];
            int leftSlot = UnsafeApi.getByte(left + row) & 0xff;
            int rightSlot = UnsafeApi.getByte(right + row) & 0xff;
            leftTable[leftSlot] += weight;
            rightTable[rightSlot] += weight;
        }
    }

    private static void addOne(long column, long[] table, long[] weights, int rows) {
        for (int row = 0; row < rows; row++) {
            table[UnsafeApi.getByte(column + row) & 0xff] += weights[row];
        }
    }
}
