package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Histograms of all rows of a block in order, into tables like those of {@link GatherKernel}. Rows outside every cover
 * land under a signature that nobody reads. Best when the covers leave few of those.
 */
public final class DenseKernel {
    private DenseKernel() {}

    public static void count(long column, int bins, byte[] signatures, int blockRows, int[] table) {
        for (int row = 0; row < blockRows; row++) {
            table[(signatures[row] & 0xff) * bins + (UnsafeApi.getByte(column + row) & 0xff)]++;
        }
    }
}
