package org.adit.protocol.primitives;

/** For each of a column's {@link Bins}, the number of rows and the sum of their {@link Measure}. Immutable. */
public final class Histogram {
    private final long[] counts;
    private final long[] sums;

    /** Takes the arrays over; the caller must not change them afterwards. */
    public Histogram(long[] counts, long[] sums) {
        this.counts = counts;
        this.sums = sums;
    }

    public int size() {
        return counts.length;
    }

    public long count(int index) {
        return counts[index];
    }

    public long sum(int index) {
        return sums[index];
    }

    public long totalCount() {
        return total(counts);
    }

    public long totalSum() {
        return total(sums);
    }

    private static long total(long[] amounts) {
        long total = 0;
        for (long amount : amounts) {
            total += amount;
        }
        return total;
    }
}
