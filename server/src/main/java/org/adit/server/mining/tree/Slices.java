package org.adit.server.mining.tree;

import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafHistograms;

/** One column's slices in one node, and which of them may hold the best cut. */
final class Slices {
    private final LeafHistograms counted;
    private final int column;
    private final Criterion criterion;

    /** For each bin, a bit for each slice that may hold the best cut. */
    private final char[] candidates;

    Slices(LeafHistograms counted, int column, Criterion criterion) {
        this.counted = counted;
        this.column = column;
        this.criterion = criterion;
        this.candidates = new char[counted.bins(column) / Bins.SLICES];
    }

    /** Reads the figures of a slice of a bin, and says whether it has rows. */
    boolean read(int bin, int slice, long[] into) {
        return criterion.read(counted, column, bin * Bins.SLICES + slice, into) > 0;
    }

    void addCandidate(int bin, int slice) {
        candidates[bin] |= (char) (1 << slice);
    }

    /** The first slice to ask for: a bin's first candidate, or an empty one before it. */
    int first(int bin) {
        return pastEmpty(bin, Integer.numberOfTrailingZeros(candidates[bin]), -1);
    }

    int last(int bin) {
        return pastEmpty(bin, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(candidates[bin]), 1);
    }

    private int pastEmpty(int bin, int slice, int step) {
        long[] scratch = new long[criterion.figures];
        int next = slice + step;
        while (next >= 0 && next < Bins.SLICES && !read(bin, next, scratch)) {
            next += step;
        }
        return next - step;
    }
}
