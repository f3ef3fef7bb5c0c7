package org.adit.server.kernel;

import java.util.Objects;
import org.agrona.UnsafeApi;

/** Turns the codes of a column into the groups of an axis. */
public final class GroupKernel {
    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);

    private GroupKernel() {}

    public static void copy(long column, int count, byte[] target, int offset) {
        Objects.checkFromIndexSize(offset, count, target.length);
        UnsafeApi.copyMemory(null, column, target, BYTE_ARRAY + offset, count);
    }

    public static void lookUp(int[] codes, int count, int[] groupByCode) {
        for (int i = 0; i < count; i++) {
            codes[i] = groupByCode[codes[i]];
        }
    }

    /** Replaces each code by the number of ascending first codes that it reaches. The search has no branch to miss. */
    public static void search(int[] codes, int count, int[] firstCodes) {
        for (int i = 0; i < count; i++) {
            int code = codes[i];
            int low = 0;
            for (int span = firstCodes.length + 1; span > 1; span -= span >>> 1) {
                int half = span >>> 1;
                low += half & ((firstCodes[low + half - 1] - code - 1) >> 31);
            }
            codes[i] = low;
        }
    }
}
