package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Histograms of listed rows: the cost follows the cover, not the block. A table has a cell for each {@link Signatures
 * signature} and bin, at {@code signature * bins + bin}.
 */
public final class GatherKernel {
    private GatherKernel() {}

    public static void count(long column, int bins, char[] rows, byte[] signatures, int count, int[] table) {
        for (int i = 0; i < count; i++) {
            table[(signatures[i] & 0xff) * bins + (UnsafeApi.getByte(column + rows[i]) & 0xff)]++;
        }
    }

    public static void sum(
            long column, int bins, char[] rows, byte[] signatures, long[] weights, int count, long[] table) {
        for (int i = 0; i < count; i++) {
            table[(signatures[i] & 0xff) * bins + (UnsafeApi.getByte(column + rows[i]) & 0xff)] += weights[i];
        }
    }
}
