package org.adit.server.kernel;

/** One cell of a histogram from a value's tid bitmap, without reading the column. Best for few values. */
public final class PopcountKernel {
    private PopcountKernel() {}

    /** The number of rows in both bitmaps. */
    public static int count(long[] value, long[] cover) {
        int count = 0;
        for (int i = 0; i < Words.LENGTH; i++) {
            count += Long.bitCount(value[i] & cover[i]);
        }
        return count;
    }
}
