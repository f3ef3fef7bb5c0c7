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
        int next = 0;
        for (; next + 4 <= batch.size; next += 4) {
            countFour(batch, next, signatures, blockRows, table);
        }
        for (; next < batch.size; next++) {
            countOne(batch.addresses[next], table.firstCell(batch.columns[next]), signatures, blockRows, table);
        }
    }

    private static void countFour(ColumnBatch batch, int first, byte[] signatures, int blockRows, CountTable table) {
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
        for (int row = 0; row < blockRows; row++) {
            long start = (signatures[row] & mask) * stride;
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

    private static void countOne(long column, long cells, byte[] signatures, int blockRows, CountTable table) {
        int[] counts = table.counts;
        long stride = table.stride;
        int mask = table.signatureMask;
        for (int row = 0; row < blockRows; row++) {
            increment(counts, (signatures[row] & mask) * stride + cells + bin(column + row));
        }
    }
}
