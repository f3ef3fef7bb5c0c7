package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.CountTable.increment;
import static org.adit.server.kernel.ListedRows.firstCell;
import static org.adit.server.kernel.ListedRows.row;

/**
 * Histograms of listed rows: the cost follows the cover, not the block. Four columns at a time share the load of the
 * row, and hide the wait when a cell is hit twice in a row.
 */
public final class GatherKernel {
    private GatherKernel() {}

    public static void count(ColumnBatch batch, ListedRows rows, CountTable table) {
        for (int next = 0; next < batch.size; ) {
            if (batch.startsQuartet(next)) {
                countFour(batch, next, rows, table);
                next += CountTable.QUARTET;
            } else {
                countOne(batch.addresses[next], table.cell(batch.columns[next], 0), rows, table);
                next++;
            }
        }
    }

    private static void countFour(ColumnBatch batch, int first, ListedRows rows, CountTable table) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long cells = (long) Integer.BYTES * table.cell(batch.columns[first], 0);
        int[] counts = table.counts;
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long row = row(entries[i]);
            long start = cells + firstCell(entries[i]) * Integer.BYTES;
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

    private static void countOne(long column, long cells, ListedRows rows, CountTable table) {
        int[] counts = table.counts;
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            increment(
                    counts,
                    firstCell(entries[i]) * Integer.BYTES + cells * Integer.BYTES,
                    bin(column + row(entries[i])),
                    0);
        }
    }
}
