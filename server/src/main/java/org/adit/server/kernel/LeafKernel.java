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

    /** The same for four columns from a position on. Their increments overlap, where those of one column wait for each other. */
    public static void countFour(
            long[] bins,
            int[] firstCells,
            int column,
            char[] rows,
            int[] labels,
            int count,
            int classes,
            int[] counts) {
        long bins0 = bins[column];
        long bins1 = bins[column + 1];
        long bins2 = bins[column + 2];
        long bins3 = bins[column + 3];
        int first0 = firstCells[column];
        int first1 = firstCells[column + 1];
        int first2 = firstCells[column + 2];
        int first3 = firstCells[column + 3];
        for (int i = 0; i < count; i++) {
            long row = rows[i];
            int label = labels[i];
            int cell0 = first0 + (UnsafeApi.getByte(bins0 + row) & 0xff) * classes + label;
            int cell1 = first1 + (UnsafeApi.getByte(bins1 + row) & 0xff) * classes + label;
            int cell2 = first2 + (UnsafeApi.getByte(bins2 + row) & 0xff) * classes + label;
            int cell3 = first3 + (UnsafeApi.getByte(bins3 + row) & 0xff) * classes + label;
            counts[cell0]++;
            counts[cell1]++;
            counts[cell2]++;
            counts[cell3]++;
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

    /**
     * Counts rows in cell {@code first + bin * classes + label}, and adds their amounts beside the count. A cell has a long for the count
     * and one for each array of amounts.
     */
    public static void sum(int[] bins, int[] labels, long[][] amounts, int count, int classes, long[] sums, int first) {
        int width = 1 + amounts.length;
        long[] one = amounts[0];
        if (width == 3) {
            long[] two = amounts[1];
            for (int i = 0; i < count; i++) {
                int at = 3 * (first + bins[i] * classes + labels[i]);
                sums[at]++;
                sums[at + 1] += one[i];
                sums[at + 2] += two[i];
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            int at = width * (first + bins[i] * classes + labels[i]);
            sums[at]++;
            sums[at + 1] += one[i];
        }
        for (int lane = 1; lane < amounts.length; lane++) {
            for (int i = 0; i < count; i++) {
                sums[width * (first + bins[i] * classes + labels[i]) + 1 + lane] += amounts[lane][i];
            }
        }
    }

    /** The same for one class and two lanes, which a regression tree has, in three columns from a position on. */
    public static void sumThree(
            long[] bins, int[] firstCells, int column, char[] rows, long[][] amounts, int count, long[] sums) {
        long bins0 = bins[column];
        long bins1 = bins[column + 1];
        long bins2 = bins[column + 2];
        int first0 = firstCells[column];
        int first1 = firstCells[column + 1];
        int first2 = firstCells[column + 2];
        long[] one = amounts[0];
        long[] two = amounts[1];
        for (int i = 0; i < count; i++) {
            long row = rows[i];
            addToCell(sums, 3 * (first0 + (UnsafeApi.getByte(bins0 + row) & 0xff)), one[i], two[i]);
            addToCell(sums, 3 * (first1 + (UnsafeApi.getByte(bins1 + row) & 0xff)), one[i], two[i]);
            addToCell(sums, 3 * (first2 + (UnsafeApi.getByte(bins2 + row) & 0xff)), one[i], two[i]);
        }
    }

    private static void addToCell(long[] sums, int at, long one, long two) {
        sums[at + 2] += two;
        sums[at + 1] += one;
        sums[at]++;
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
