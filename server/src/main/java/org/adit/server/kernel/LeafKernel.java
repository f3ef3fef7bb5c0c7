package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Partitions listed rows between the two children of a node, and counts them by bin and class. A label is the number of
 * a class, from 0.
 */
public final class LeafKernel {
    private LeafKernel() {}

    /**
     * Writes the rows whose code is in {@code low..high} to {@code order} from {@code start}, and the other rows after
     * them. Returns the position at which the others start. Overwrites {@code rows}.
     */
    public static int partitionRows(char[] rows, int[] codes, int count, int low, int high, char[] order, int start) {
        int left = start;
        int right = 0;
        for (int i = 0; i < count; i++) {
            char row = rows[i];
            int outside = ((codes[i] - low) | (high - codes[i])) >>> 31;
            order[left] = row;
            rows[right] = row;
            left += 1 - outside;
            right += outside;
        }
        System.arraycopy(rows, 0, order, left, right);
        return left;
    }

    /** Counts listed rows in {@code counts[first + bin * classes + label]}. */
    public static void count(long bins, char[] rows, int[] labels, int count, int classes, int[] counts, int first) {
        for (int i = 0; i < count; i++) {
            counts[first + (UnsafeApi.getByte(bins + rows[i]) & 0xff) * classes + labels[i]]++;
        }
    }

    /** Counts by slice instead of bin. A bin has 16, and {@code starts} has the first code of each. */
    public static void countSlices(
            long bins,
            int[] starts,
            char[] rows,
            int[] codes,
            int[] labels,
            int count,
            int classes,
            int[] counts,
            int first) {
        for (int i = 0; i < count; i++) {
            counts[first + slice(bins + rows[i], starts, codes[i]) * classes + labels[i]]++;
        }
    }

    /** A binary search among the bin's slices, with no branch to miss. */
    private static int slice(long bin, int[] starts, int code) {
        int slice = (UnsafeApi.getByte(bin) & 0xff) << 4;
        slice += ~(code - starts[slice + 8]) >>> 31 << 3;
        slice += ~(code - starts[slice + 4]) >>> 31 << 2;
        slice += ~(code - starts[slice + 2]) >>> 31 << 1;
        return slice + (~(code - starts[slice + 1]) >>> 31);
    }

    /** Replaces the code of each listed row by its slice. */
    public static void toSlices(long bins, int[] starts, char[] rows, int[] codes, int count) {
        for (int i = 0; i < count; i++) {
            codes[i] = slice(bins + rows[i], starts, codes[i]);
        }
    }

    /** Adds the amount of each row to {@code sums[first + bin * classes + label]}. */
    public static void sum(int[] bins, int[] labels, long[] amounts, int count, int classes, long[] sums, int first) {
        for (int i = 0; i < count; i++) {
            sums[first + bins[i] * classes + labels[i]] += amounts[i];
        }
    }

    /** Lists the rows from {@code start} to {@code end} of {@code order} whose bin is wanted, and returns their number. */
    public static int keepBins(long bins, char[] order, int start, int end, byte[] wanted, char[] kept) {
        int count = 0;
        for (int i = start; i < end; i++) {
            kept[count] = order[i];
            count += wanted[UnsafeApi.getByte(bins + order[i]) & 0xff];
        }
        return count;
    }

    /** Drops the rows of group 0, turns the other groups into labels from 0, and returns how many rows are left. */
    public static int toLabels(char[] rows, int[] groups, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int label = groups[i] - 1;
            rows[kept] = rows[i];
            groups[kept] = label;
            kept += ~label >>> 31;
        }
        return kept;
    }
}
