package org.adit.server.kernel;

import java.util.Objects;
import org.agrona.UnsafeApi;

/** Turns codes into groups, and counts the cells that the groups of several columns make. */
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

    public static void countPairs(byte[] first, byte[] second, int secondSize, int rows, int[] counts) {
        for (int row = 0; row < rows; row++) {
            counts[(first[row] & 0xff) * secondSize + (second[row] & 0xff)]++;
        }
    }

    public static void countTriples(
            byte[] first, byte[] second, byte[] third, int secondSize, int thirdSize, int rows, int[] counts) {
        int firstStride = secondSize * thirdSize;
        for (int row = 0; row < rows; row++) {
            counts[(first[row] & 0xff) * firstStride + (second[row] & 0xff) * thirdSize + (third[row] & 0xff)]++;
        }
    }
}
