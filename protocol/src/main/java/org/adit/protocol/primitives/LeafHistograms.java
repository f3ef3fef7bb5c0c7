package org.adit.protocol.primitives;

import java.util.Arrays;

/**
 * The rows of one leaf of a {@link Partition} by class, and for some columns by {@link Bins bin} and class, with their
 * amounts in any added {@link Lanes}. Immutable.
 */
public final class LeafHistograms {
    private final int[] totals;
    private final int[][] columns;
    private final long[][] addedTotals;
    private final long[][][] addedColumns;

    /** Takes the arrays over. Each column holds its bins in order, and in each bin a count for every class. */
    public LeafHistograms(int[] totals, int[][] columns) {
        this(totals, columns, new long[0][], new long[0][][]);
    }

    /** The same with added lanes, each of which has totals and columns in the layout of the counts. */
    public LeafHistograms(int[] totals, int[][] columns, long[][] addedTotals, long[][][] addedColumns) {
        this.totals = totals;
        this.columns = columns;
        this.addedTotals = addedTotals;
        this.addedColumns = addedColumns;
    }

    /** The number of lanes, that of the rows included. */
    public int lanes() {
        return addedTotals.length + 1;
    }

    public int classes() {
        return totals.length;
    }

    public int columns() {
        return columns.length;
    }

    public int bins(int column) {
        return totals.length == 0 ? 0 : columns[column].length / totals.length;
    }

    public long total(int label) {
        return totals[label];
    }

    public long count(int column, int bin, int label) {
        return columns[column][bin * totals.length + label];
    }

    /** A class's amount in a lane, in the whole leaf. */
    public long totalAmount(int lane, int label) {
        return lane == 0 ? totals[label] : addedTotals[lane - 1][label];
    }

    public long amount(int lane, int column, int bin, int label) {
        return lane == 0 ? count(column, bin, label) : addedColumns[lane - 1][column][bin * totals.length + label];
    }

    /** The counts by slice, with each bin's rows in its first slice. */
    LeafHistograms inFirstSlices() {
        int[][] sliced = new int[columns.length][];
        for (int column = 0; column < columns.length; column++) {
            sliced[column] = new int[columns[column].length * Bins.SLICES];
            for (int at = 0; at < columns[column].length; at += totals.length) {
                System.arraycopy(columns[column], at, sliced[column], at * Bins.SLICES, totals.length);
            }
        }
        return new LeafHistograms(totals, sliced);
    }

    /** The histograms of the rows that are not in a part of this leaf. */
    public LeafHistograms minus(LeafHistograms part) {
        int[][] rest = new int[columns.length][];
        Arrays.setAll(rest, column -> minus(columns[column], part.columns[column]));
        long[][][] addedRest = new long[addedColumns.length][][];
        Arrays.setAll(addedRest, lane -> minus(addedColumns[lane], part.addedColumns[lane]));
        return new LeafHistograms(minus(totals, part.totals), rest, minus(addedTotals, part.addedTotals), addedRest);
    }

    private static long[][] minus(long[][] whole, long[][] part) {
        long[][] rest = new long[whole.length][];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = whole[i].clone();
            for (int j = 0; j < rest[i].length; j++) {
                rest[i][j] -= part[i][j];
            }
        }
        return rest;
    }

    private static int[] minus(int[] whole, int[] part) {
        int[] rest = new int[whole.length];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = whole[i] - part[i];
        }
        return rest;
    }
}
