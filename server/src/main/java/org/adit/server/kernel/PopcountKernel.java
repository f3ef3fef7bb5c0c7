package org.adit.server.kernel;

/** One slot of a histogram from a value's tid bitmap, without reading the column. Best for few values. */
public final class PopcountKernel {
    private PopcountKernel() {}

    /** The {@link Tally} of the value's rows in the cover, given the cover's class members. */
    public static long tally(long[] value, long[] cover, long[] coveredMembers) {
        return Tally.of(countBoth(value, cover), countBoth(value, coveredMembers));
    }

    private static int countBoth(long[] a, long[] b) {
        int count = 0;
        for (int i = 0; i < Words.LENGTH; i++) {
            count += Long.bitCount(a[i] & b[i]);
        }
        return count;
    }
}
