package org.adit.protocol.primitives;

/** For each of a column's {@link Bins}, its amount in each of the {@link Lanes} that were asked for. Immutable. */
public final class Histogram {
    private final long[][] lanes;

    /** The rows and one more lane. Takes the arrays over; the caller must not change them afterwards. */
    public Histogram(long[] counts, long[] sums) {
        this(new long[][] {counts, sums});
    }

    /** Amounts by lane and bin, with the rows first. Takes the arrays over. */
    public Histogram(long[][] lanes) {
        this.lanes = lanes;
    }

    /** The number of bins. */
    public int size() {
        return lanes[0].length;
    }

    /** The number of lanes, that of the rows included. */
    public int lanes() {
        return lanes.length;
    }

    public long amount(int lane, int index) {
        return lanes[lane][index];
    }

    /** A lane's amount in all bins together. */
    public long total(int lane) {
        long total = 0;
        for (long amount : lanes[lane]) {
            total += amount;
        }
        return total;
    }

    /** The rows in a bin, which are lane 0. */
    public long count(int index) {
        return lanes[0][index];
    }

    /** The amount in lane 1, which is that of a {@link Measure}; 0 if only rows were asked for. */
    public long sum(int index) {
        return lanes.length > 1 ? lanes[1][index] : 0;
    }

    public long totalCount() {
        return total(0);
    }

    public long totalSum() {
        return lanes.length > 1 ? total(1) : 0;
    }
}
