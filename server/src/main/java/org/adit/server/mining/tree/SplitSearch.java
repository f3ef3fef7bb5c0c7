package org.adit.server.mining.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.mining.Attribute;

/** The search for one column's best split in one node. Its steps run in the order of these methods. */
abstract class SplitSearch {
    final Attribute attribute;
    final long[] total;
    final long minLeaf;
    /** The bins that hold a value, ascending. */
    final int[] occupied;

    private final LeafHistograms histograms;
    private final int column;

    SplitSearch(Attribute attribute, LeafHistograms histograms, int column, long minLeaf) {
        this.attribute = attribute;
        this.histograms = histograms;
        this.column = column;
        this.minLeaf = minLeaf;
        this.total = new long[histograms.classes()];
        Arrays.setAll(total, histograms::total);
        int[] bins = new int[histograms.bins(column)];
        int size = 0;
        for (int bin = 1; bin < bins.length; bin++) {
            bins[size] = bin;
            size += Long.signum(rowsIn(bin));
        }
        this.occupied = Arrays.copyOf(bins, size);
    }

    static SplitSearch of(Attribute attribute, LeafHistograms histograms, int column, long minLeaf) {
        return attribute.isOrdered()
                ? new CutSearch(attribute, histograms, column, minLeaf)
                : new SubsetSearch(attribute, histograms, column, minLeaf);
    }

    /** The score of a split that the histogram alone shows, or minus infinity. */
    abstract double knownScore();

    /** The bins of several values that a split with this score or more may need. */
    abstract List<Integer> binsToOpen(double floor);

    /** Takes the values of one of those bins. Several threads may each bring their own. */
    abstract void open(int bin, LeafValues values);

    /** The best split, or perhaps none if it scores below the floor. */
    abstract Optional<SplitCandidate> best(double floor);

    final long count(int bin, int label) {
        return histograms.count(column, bin, label);
    }

    final long rowsIn(int bin) {
        long rows = 0;
        for (int label = 0; label < total.length; label++) {
            rows += count(bin, label);
        }
        return rows;
    }

    final long[] countsIn(int bin) {
        long[] counts = new long[total.length];
        Arrays.setAll(counts, label -> count(bin, label));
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
