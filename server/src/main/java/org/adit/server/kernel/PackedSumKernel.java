package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.ListedRows.firstCell;
import static org.adit.server.kernel.ListedRows.row;

import org.agrona.UnsafeApi;

/**
 * Histograms of the rows and of one sum, with one addition for each row and column, as for a plain count.
 *
 * <p>A cell is a single long, with the sum in its low 53 bits and the rows above them. The 1,024th row sets the sign bit,
 * and the cell is then emptied into the table's full-width cell. So the sum cannot reach the rows' bits if every amount
 * is from 0 to below 2^43. That holds for a mean of half a million rows or more, whose sum over all rows has 62 bits.
 */
public final class PackedSumKernel {
    private static final int SUM_BITS = 53;
    private static final int AMOUNT_BITS = SUM_BITS - (Long.SIZE - 1 - SUM_BITS);
    private static final long ONE_ROW = 1L << SUM_BITS;
    private static final long LONG_ARRAY = UnsafeApi.arrayBaseOffset(long[].class);
    private static final long BIN_BYTES = (long) CountTable.QUARTET * Long.BYTES;

    private PackedSumKernel() {}

    public static boolean fits(long[] amounts, int count) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= amounts[i];
        }
        return bits >>> AMOUNT_BITS == 0;
    }

    /** The amounts must {@link #fits fit}, and the table must have one lane of sums. */
    public static void add(ColumnBatch batch, ListedRows rows, long[] amounts, CountTable table) {
        for (int next = 0; next < batch.size; ) {
            if (batch.startsQuartet(next)) {
                addInFour(batch, next, rows, amounts, table);
                next += CountTable.QUARTET;
            } else {
                addInOne(batch, next++, rows, amounts, table);
            }
        }
    }

    private static void addInFour(ColumnBatch batch, int first, ListedRows rows, long[] amounts, CountTable table) {
        long quartet = LONG_ARRAY + (long) Long.BYTES * table.cell(batch.columns[first], 0);
        for (int i = addUntilFull(batch, first, rows, amounts, 0, table.packedSums(), quartet);
                i < rows.count;
                i = addUntilFull(batch, first, rows, amounts, i + 1, table.packedSums(), quartet)) {
            long start = quartet + firstCell(rows.entries[i]) * Long.BYTES;
            for (int column = 0; column < CountTable.QUARTET; column++, start += Long.BYTES) {
                emptyIfFull(table, start + bin(batch.addresses[first + column] + row(rows.entries[i])) * BIN_BYTES);
            }
        }
    }

    /** Returns the position of the row that filled a cell, or else the end. A call in this loop would cost it its registers. */
    private static int addUntilFull(
            ColumnBatch batch, int first, ListedRows rows, long[] amounts, int from, long[] cells, long quartet) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = from; i < count; i++) {
            long row = row(entries[i]);
            long start = quartet + firstCell(entries[i]) * Long.BYTES;
            long amount = amounts[i] + ONE_ROW;
            long bin0 = bin(column0 + row);
            long bin1 = bin(column1 + row);
            long bin2 = bin(column2 + row);
            long bin3 = bin(column3 + row);
            long any = addTo(cells, start + bin0 * BIN_BYTES, amount)
                    | addTo(cells, start + bin1 * BIN_BYTES + Long.BYTES, amount)
                    | addTo(cells, start + bin2 * BIN_BYTES + 2 * Long.BYTES, amount)
                    | addTo(cells, start + bin3 * BIN_BYTES + 3 * Long.BYTES, amount);
            if (any < 0) {
                return i;
            }
        }
        return count;
    }

    private static void addInOne(ColumnBatch batch, int at, ListedRows rows, long[] amounts, CountTable table) {
        long column = batch.addresses[at];
        long[] cells = table.packedSums();
        long first = LONG_ARRAY + (long) Long.BYTES * table.cell(batch.columns[at], 0);
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long cell = first + firstCell(entries[i]) * Long.BYTES + bin(column + row(entries[i])) * BIN_BYTES;
            if (addTo(cells, cell, amounts[i] + ONE_ROW) < 0) {
                emptyIfFull(table, cell);
            }
        }
    }

    private static long addTo(long[] cells, long offset, long amount) {
        long sum = UnsafeApi.getLong(cells, offset) + amount;
        UnsafeApi.putLong(cells, offset, sum);
        return sum;
    }

    private static void emptyIfFull(CountTable table, long offset) {
        int cell = (int) ((offset - LONG_ARRAY) / Long.BYTES);
        if (table.packedSums()[cell] < 0) {
            empty(table.packedSums(), cell, table.sums[0]);
        }
    }

    /** Moves a cell to a table in which the rows and the sum lie side by side. */
    static void empty(long[] cells, int cell, long[] wide) {
        wide[2 * cell] += cells[cell] >>> SUM_BITS;
        wide[2 * cell + 1] += cells[cell] & (ONE_ROW - 1);
        cells[cell] = 0;
    }
}
