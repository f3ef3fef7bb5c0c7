package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/** Histograms of listed rows: the cost follows the cover, not the block. */
public final class GatherKernel {
    /** The length of a table, which has a slot for every byte. */
    public static final int SLOTS = 256;

    private GatherKernel() {}

    /** For each of the first {@code width} columns, adds {@code weights[i]} to the slot of row {@code rows[i]}. */
    public static void add(long[] columns, long[][] tables, int width, char[] rows, long[] weights, int count) {
        int next = 0;
        for (; next + 4 <= width; next += 4) {
            addFour(columns, tables, next, rows, weights, count);
        }
        for (; next < width; next++) {
            addOne(columns[next], tables[next], rows, weights, count);
        }
    }

    // Four columns share the loads of row and weight, and hide the wait when a slot is hit twice in a row.
    private static void addFour(long[] columns, long[][] tables, int first, char[] rows, long[] weights, int count) {
        long column0 = columns[first];
        long column1 = columns[first + 1];
        long column2 = columns[first + 2];
        long column3 = columns[first + 3];
        long[] table0 = tables[first];
        long[] table1 = tables[first + 1];
        long[] table2 = tables[first + 2];
        long[] table3 = tables[first + 3];
        for (int i = 0; i < count; i++) {
            long row = rows[i];
            long weight = weights[i];
            int slot0 = UnsafeApi.getByte(column0 + row) & 0xff;
            int slot1 = UnsafeApi.getByte(column1 + row) & 0xff;
            int slot2 = UnsafeApi.getByte(column2 + row) & 0xff;
            int slot3 = UnsafeApi.getByte(column3 + row) & 0xff;
            table0[slot0] += weight;
            table1[slot1] += weight;
            table2[slot2] += weight;
            table3[slot3] += weight;
        }
    }

    private static void addOne(long column, long[] table, char[] rows, long[] weights, int count) {
        for (int i = 0; i < count; i++) {
            table[UnsafeApi.getByte(column + rows[i]) & 0xff] += weights[i];
        }
    }
}
