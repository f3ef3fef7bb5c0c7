package org.adit.server.mining.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.jspecify.annotations.Nullable;

/** The search for one column's best split in one node. Its steps run in the order of these methods. */
abstract class SplitSearch {
    final Attribute attribute;
    final Criterion criterion;
    final long[] total;
    final long minLeaf;
    /** The bins that hold a value, ascending. */
    final int[] occupied;

    private final LeafHistograms histograms;
    private final int column;
    private final long[] rowsByBin;

    SplitSearch(Attribute attribute, LeafHistograms histograms, int column, Criterion criterion, long minLeaf) {
        this.attribute = attribute;
        this.histograms = histograms;
        this.column = column;
        this.criterion = criterion;
        this.minLeaf = minLeaf;
        this.total = criterion.total(histograms);
        this.rowsByBin = new long[histograms.bins(column)];
        long[] figures = new long[total.length];
        int[] bins = new int[rowsByBin.length];
        int size = 0;
        for (int bin = 0; bin < bins.length; bin++) {
            rowsByBin[bin] = read(bin, figures);
            bins[size] = bin;
            size += bin == Bins.MISSING ? 0 : Long.signum(rowsByBin[bin]);
        }
        this.occupied = Arrays.copyOf(bins, size);
    }

    static SplitSearch of(
            Attribute attribute, LeafHistograms histograms, int column, Criterion criterion, long minLeaf) {
        return attribute.isOrdered()
                ? new CutSearch(attribute, histograms, column, criterion, minLeaf)
                : new SubsetSearch(attribute, histograms, column, criterion, minLeaf);
    }

    /** The score of a split that the histogram alone shows, or minus infinity. */
    abstract double knownScore();

    /** The bins of several values that a split with this score or more may need. */
    abstract int[] binsToOpen(double floor);

    /** Asks for one of those bins in a leaf. */
    LeafBin request(int leaf, int bin) {
        return new LeafBin(leaf, attribute.name(), bin);
    }

    /** Says which runs of such a bin are needed, if it is too large to come at once. */
    IntPredicate needs(int bin, List<ValueRun> runs) {
        return run -> true;
    }

    /** Takes values of one of those bins, as a {@link LeafReader} does. Several threads may each bring their own bin. */
    abstract void open(int bin, @Nullable Histogram around, LeafValues values);

    /** Judges a split of many choices before its condition is written, which may list most values of a column. */
    interface Judge {
        boolean admits(String column, long[] left, double choices);
    }

    /** The best split, or perhaps none if it scores below the floor or the judge refuses it. */
    abstract Optional<SplitCandidate> best(Judge judge);

    /** Writes the figures of a bin into an array, and returns its rows. */
    final long read(int bin, long[] into) {
        return criterion.read(histograms, column, bin, into);
    }

    final long rowsIn(int bin) {
        return rowsByBin[bin];
    }

    /** The rows that opening a bin reads, whatever they weigh. */
    final long rowsToRead(int bin) {
        long rows = 0;
        for (int label = 0; label < histograms.classes(); label++) {
            rows += histograms.count(column, bin, label);
        }
        return rows;
    }

    final long[] countsIn(int bin) {
        long[] counts = new long[total.length];
        read(bin, counts);
        return counts;
    }

    final boolean hasSeveralValues(int bin) {
        return !attribute.bins().range(bin).isSingleValue();
    }

    final long[] restOf(long[] part) {
        long[] rest = new long[total.length];
        Arrays.setAll(rest, label -> total[label] - part[label]);
        return rest;
    }
}
