package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.add;
import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.CountTable.increment;

import java.util.Objects;

/**
 * Histograms of listed rows: the cost follows the cover, not the block. Four columns at a time share the loads of row
 * and signature, and hide the wait when a cell is hit twice in a row.
 */
public final class GatherKernel {
    private GatherKernel() {}

    public static void count(ColumnBatch batch, char[] rows, byte[] signatures, int count, CountTable table) {
        int next = 0;
        for (; next + 4 <= batch.size; next += 4) {
            countFour(batch, next, rows, signatures, count, table);
        }
        for (; next < batch.size; next++) {
            countOne(batch.addresses[next], table.firstCell(batch.columns[next]), rows, signatures, count, table);
        }
    }

    private static void countFour(
            ColumnBatch batch, int first, char[] rows, byte[] signatures, int count, CountTable table) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long cells0 = table.firstCell(batch.columns[first]);
        long cells1 = table.firstCell(batch.columns[first + 1]);
        long cells2 = table.firstCell(batch.columns[first + 2]);
        long cells3 = table.firstCell(batch.columns[first + 3]);
        int[] counts = table.counts;
        long stride = table.stride;
        int mask = table.signatureMask;
        for (int i = 0; i < count; i++) {
            long row = rows[i];
            long start = (signatures[i] & mask) * stride;
            long cell0 = cells0 + bin(column0 + row);
            long cell1 = cells1 + bin(column1 + row);
            long cell2 = cells2 + bin(column2 + row);
            long cell3 = cells3 + bin(column3 + row);
            increment(counts, start + cell0);
            increment(counts, start + cell1);
            increment(counts, start + cell2);
            increment(counts, start + cell3);
        }
    }

    private static void countOne(long column, long cells, char[] rows, byte[] signatures, int count, CountTable table) {
        int[] counts = table.counts;
        long stride = table.stride;
        int mask = table.signatureMask;
        for (int i = 0; i < count; i++) {
            increment(counts, (signatures[i] & mask) * stride + cells + bin(column + rows[i]));
        }
    }

    /** Adds each listed row's weight to its sums, in a table that has them. */
    public static void sum(
            ColumnBatch batch, char[] rows, byte[] signatures, long[] weights, int count, CountTable table) {
        Objects.checkIndex(table.counts.length - 1, table.sums.length);
        for (int next = 0; next < batch.size; next++) {
            sumOne(
                    batch.addresses[next],
                    table.firstCell(batch.columns[next]),
                    rows,
                    signatures,
                    weights,
                    count,
                    table);
        }
    }

    private static void sumOne(
            long column, long cells, char[] rows, byte[] signatures, long[] weights, int count, CountTable table) {
        long[] sums = table.sums;
        long stride = table.stride;
        int mask = table.signatureMask;
        for (int i = 0; i < count; i++) {
            add(sums, (signatures[i] & mask) * stride + cells + bin(column + rows[i]), weights[i]);
        }
    }
}
