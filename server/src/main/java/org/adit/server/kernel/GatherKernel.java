package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.CountTable.increment;

/**
 * Histograms of listed rows: the cost follows the cover, not the block. Four columns at a time share the loads of row
 * and signature, and hide the wait when a cell is hit twice in a row.
 */
public final class GatherKernel {
    private GatherKernel() {}

    public static void count(ColumnBatch batch, char[] rows, byte[] signatures, int count, CountTable table) {
        for (int next = 0; next < batch.size; ) {
            if (batch.startsQuartet(next)) {
                countFour(batch, next, rows, signatures, count, table);
                next += CountTable.QUARTET;
            } else {
                countOne(batch.addresses[next], table.cell(batch.columns[next], 0), rows, signatures, count, table);
                next++;
            }
        }
    }

    private static void countFour(
            ColumnBatch batch, int first, char[] rows, byte[] signatures, int count, CountTable table) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long cells = (long) Integer.BYTES * table.cell(batch.columns[first], 0);
        int[] counts = table.counts;
        long stride = (long) Integer.BYTES * table.stride;
        int mask = table.signatureMask;
        for (int i = 0; i < count; i++) {
            long row = rows[i];
            long start = cells + (signatures[i] & mask) * stride;
            long bin0 = bin(column0 + row);
            long bin1 = bin(column1 + row);
            long bin2 = bin(column2 + row);
            long bin3 = bin(column3 + row);
            increment(counts, start, bin0, 0);
            increment(counts, start, bin1, 1);
            increment(counts, start, bin2, 2);
            increment(counts, start, bin3, 3);
        }
    }

    private static void countOne(long column, long cells, char[] rows, byte[] signatures, int count, CountTable table) {
        int[] counts = table.counts;
        long stride = (long) Integer.BYTES * table.stride;
        int mask = table.signatureMask;
        for (int i = 0; i < count; i++) {
            increment(counts, (signatures[i] & mask) * stride + cells * Integer.BYTES, bin(column + rows[i]), 0);
        }
    }
}
