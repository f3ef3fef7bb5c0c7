package org.adit.protocol.primitives;

import java.util.Arrays;

/**
 * The rows of one leaf of a {@link Partition} by class, and for some columns by {@link Bins bin} and class. Immutable.
 */
public final class LeafHistograms {
    private final int[] totals;
    private final int[][] columns;

    /** Takes the arrays over. Each column holds its bins in order, and in each bin a count for every class. */
    public LeafHistograms(int[] totals, int[][] columns) {
        this.totals = totals;
        this.columns = columns;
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
        return new LeafHistograms(minus(totals, part.totals), rest);
    }

    private static int[] minus(int[] whole, int[] part) {
        int[] rest = new int[whole.length];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = whole[i] - part[i];
        }
        return rest;
    }
}
