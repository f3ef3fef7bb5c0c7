package org.adit.server.kernel;

import static org.adit.server.kernel.CountTable.bin;
import static org.adit.server.kernel.ListedRows.firstCell;
import static org.adit.server.kernel.ListedRows.row;

/**
 * Adds the amounts of listed rows to histograms. A cell's two or three figures lie side by side, so a row touches one line of the
 * cache in each column. The loops are written out, as the JIT keeps only those in registers.
 */
public final class SumKernel {
    /** The bytes of a cell. */
    private static final long TWO = 2 * Long.BYTES;

    private static final long THREE = 3 * Long.BYTES;

    private SumKernel() {}

    /** The first amounts must all be 1, and count the rows. The others are those of the table's lanes of sums. */
    public static void add(ColumnBatch batch, ListedRows rows, long[][] amounts, CountTable table) {
        for (int group = 0; group < table.sums.length; group++) {
            boolean hasTwo = table.widthOf(group) == 2;
            for (int next = 0; next < batch.size; ) {
                boolean isQuartet = batch.startsQuartet(next);
                if (hasTwo && isQuartet) {
                    addTwoInFour(batch, next, rows, amounts, table, group);
                } else if (hasTwo) {
                    addTwoInOne(batch, next, rows, amounts, table, group);
                } else if (isQuartet) {
                    addThreeInFour(batch, next, rows, amounts, table, group);
                } else {
                    addThreeInOne(batch, next, rows, amounts, table, group);
                }
                next += isQuartet ? CountTable.QUARTET : 1;
            }
        }
    }

    private static void addTwoInFour(
            ColumnBatch batch, int first, ListedRows rows, long[][] amounts, CountTable table, int group) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long[] amounts0 = amounts[table.firstFigure(group)];
        long[] amounts1 = amounts[table.firstFigure(group) + 1];
        long[] sums = table.sums[group];
        long cells = TWO * table.cell(batch.columns[first], 0);
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long row = row(entries[i]);
            long start = cells + firstCell(entries[i]) * TWO;
            long amount0 = amounts0[i];
            long amount1 = amounts1[i];
            long cell0 = start + bin(column0 + row) * (CountTable.QUARTET * TWO);
            long cell1 = start + bin(column1 + row) * (CountTable.QUARTET * TWO) + TWO;
            long cell2 = start + bin(column2 + row) * (CountTable.QUARTET * TWO) + 2 * TWO;
            long cell3 = start + bin(column3 + row) * (CountTable.QUARTET * TWO) + 3 * TWO;
            addTwo(sums, cell0, amount0, amount1);
            addTwo(sums, cell1, amount0, amount1);
            addTwo(sums, cell2, amount0, amount1);
            addTwo(sums, cell3, amount0, amount1);
        }
    }

    private static void addTwoInOne(
            ColumnBatch batch, int first, ListedRows rows, long[][] amounts, CountTable table, int group) {
        long column0 = batch.addresses[first];
        long[] amounts0 = amounts[table.firstFigure(group)];
        long[] amounts1 = amounts[table.firstFigure(group) + 1];
        long[] sums = table.sums[group];
        long cells = TWO * table.cell(batch.columns[first], 0);
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long row = row(entries[i]);
            long start = cells + firstCell(entries[i]) * TWO;
            long amount0 = amounts0[i];
            long amount1 = amounts1[i];
            long cell0 = start + bin(column0 + row) * (CountTable.QUARTET * TWO);
            addTwo(sums, cell0, amount0, amount1);
        }
    }

    private static void addThreeInFour(
            ColumnBatch batch, int first, ListedRows rows, long[][] amounts, CountTable table, int group) {
        long column0 = batch.addresses[first];
        long column1 = batch.addresses[first + 1];
        long column2 = batch.addresses[first + 2];
        long column3 = batch.addresses[first + 3];
        long[] amounts0 = amounts[table.firstFigure(group)];
        long[] amounts1 = amounts[table.firstFigure(group) + 1];
        long[] amounts2 = amounts[table.firstFigure(group) + 2];
        long[] sums = table.sums[group];
        long cells = THREE * table.cell(batch.columns[first], 0);
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long row = row(entries[i]);
            long start = cells + firstCell(entries[i]) * THREE;
            long amount0 = amounts0[i];
            long amount1 = amounts1[i];
            long amount2 = amounts2[i];
            long cell0 = start + bin(column0 + row) * (CountTable.QUARTET * THREE);
            long cell1 = start + bin(column1 + row) * (CountTable.QUARTET * THREE) + THREE;
            long cell2 = start + bin(column2 + row) * (CountTable.QUARTET * THREE) + 2 * THREE;
            long cell3 = start + bin(column3 + row) * (CountTable.QUARTET * THREE) + 3 * THREE;
            addThree(sums, cell0, amount0, amount1, amount2);
            addThree(sums, cell1, amount0, amount1, amount2);
            addThree(sums, cell2, amount0, amount1, amount2);
            addThree(sums, cell3, amount0, amount1, amount2);
        }
    }

    private static void addThreeInOne(
            ColumnBatch batch, int first, ListedRows rows, long[][] amounts, CountTable table, int group) {
        long column0 = batch.addresses[first];
        long[] amounts0 = amounts[table.firstFigure(group)];
        long[] amounts1 = amounts[table.firstFigure(group) + 1];
        long[] amounts2 = amounts[table.firstFigure(group) + 2];
        long[] sums = table.sums[group];
        long cells = THREE * table.cell(batch.columns[first], 0);
        long[] entries = rows.entries;
        int count = rows.count;
        for (int i = 0; i < count; i++) {
            long row = row(entries[i]);
            long start = cells + firstCell(entries[i]) * THREE;
            long amount0 = amounts0[i];
            long amount1 = amounts1[i];
            long amount2 = amounts2[i];
            long cell0 = start + bin(column0 + row) * (CountTable.QUARTET * THREE);
            addThree(sums, cell0, amount0, amount1, amount2);
        }
    }

    private static void addTwo(long[] sums, long cell, long first, long second) {
        CountTable.add(sums, cell, first);
        CountTable.add(sums, cell + Long.BYTES, second);
    }

    private static void addThree(long[] sums, long cell, long first, long second, long third) {
        addTwo(sums, cell, first, second);
        CountTable.add(sums, cell + TWO, third);
    }
}
