package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.CountTable.increment;

/**
 * Histograms of all rows of a block in order, four columns at a time. Rows outside every cover land under a signature
 * that nobody reads. Best when the covers leave few of those.
 */
public final class DenseKernel {
    private DenseKernel() {}

    public static void count(ColumnBatch batch, byte[] signatures, int blockRows, CountTable table) {
        for (int next = 0; next < batch.size; ) {
            if (batch.startsQuartet(next)) {
                countFour(batch, next, signatures, blockRows, table);
                next += CountTable.QUARTET;
            } else {
                countOne(batch.addresses[next], table.cell(batch.columns[next], 0), signatures, blockRows, table);
                next++;
            }
        }
    }

    private static void countFour(ColumnBatch batch, int first, byte[] signatures, int blockRows, CountTable table) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long cells = (long) Integer.BYTES * table.cell(batch.columns[first], 0);
        int[] counts = table.counts;
        long stride = (long) Integer.BYTES * table.stride;
        int mask = table.signatureMask;
        for (int row = 0; row < blockRows; row++) {
            long start = cells + (signatures[row] & mask) * stride;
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

    private static void countOne(long column, long cells, byte[] signatures, int blockRows, CountTable table) {
        int[] counts = table.counts;
        long stride = (long) Integer.BYTES * table.stride;
        int mask = table.signatureMask;
        for (int row = 0; row < blockRows; row++) {
            increment(counts, (signatures[row] & mask) * stride + cells * Integer.BYTES, bin(column + row), 0);
        }
    }
}
