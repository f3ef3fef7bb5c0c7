package org.adit.server.kernel;

import java.util.Arrays;
import java.util.Objects;
import org.agrona.UnsafeApi;

/**
 * Partitions listed rows between the two children of a node, and counts them by bin and class. A label is the number of
 * a class, from 0.
 */
public final class LeafKernel {
    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);
    private static final long CHAR_ARRAY = UnsafeApi.arrayBaseOffset(char[].class);
    private static final int BINS = 256;

    /** Marks a bin of which some codes are in a range. */
    private static final byte MIXED = -1;

    private LeafKernel() {}

    /**
     * Moves the rows from {@code start} to {@code end} whose mark is 1 to the front, and returns where the others start. Both
     * keep their order. The first mark is that of {@code start}.
     */
    public static int partitionByMarks(int[] marks, char[] order, int start, int end, char[] scratch) {
        int left = start;
        for (int i = start; i < end; i++) {
            char row = order[i];
            order[left] = row;
            scratch[i - left] = row;
            left += marks[i - start];
        }
        System.arraycopy(scratch, 0, order, left, end - left);
        return left;
    }

    /**
     * A range of codes, and the bins that it reaches into.
     *
     * @param mixedBin the one bin that also has codes outside the range, or -1
     */
    public record CodeRange(int lowCode, int highCode, int lowBin, int highBin, int mixedBin) {}

    /** The same for the rows whose code is in a range. It reads their bins, and the wider codes only in the mixed bin. */
    public static int partitionByRange(
            long bins, long codes, int width, CodeRange range, char[] order, int start, int end, char[] scratch) {
        Objects.checkFromToIndex(start, end, order.length);
        Objects.checkFromToIndex(0, end - start, scratch.length);
        byte[] insideByBin = new byte[BINS];
        Arrays.fill(insideByBin, range.lowBin(), range.highBin() + 1, (byte) 1);
        if (range.mixedBin() >= 0) {
            insideByBin[range.mixedBin()] = MIXED;
        }
        long left = start;
        long right = 0;
        for (int i = start; i < end; i++) {
            char row = order[i];
            long inside = UnsafeApi.getByte(insideByBin, BYTE_ARRAY + (UnsafeApi.getByte(bins + row) & 0xff));
            if (inside == MIXED) {
                inside = isBetween(wideCode(codes, width, row), range.lowCode(), range.highCode());
            }
            UnsafeApi.putChar(order, CHAR_ARRAY + 2 * left, row);
            UnsafeApi.putChar(scratch, CHAR_ARRAY + 2 * right, row);
            left += inside;
            right += inside ^ 1;
        }
        System.arraycopy(scratch, 0, order, (int) left, (int) right);
        return (int) left;
    }

    private static int isBetween(int number, int low, int high) {
        return ~((number - low) | (high - number)) >>> 31;
    }

    private static int wideCode(long codes, int width, char row) {
        return width == Character.BYTES ? UnsafeApi.getChar(codes + 2L * row) : UnsafeApi.getInt(codes + 4L * row);
    }

    /** Counts the listed rows from {@code start} to {@code end} in {@code counts[first + bin * classes + label]}. */
    public static void count(int[] bins, int[] labels, int start, int end, int classes, int[] counts, int first) {
        for (int i = start; i < end; i++) {
            counts[first + bins[i] * classes + labels[i]]++;
        }
    }

    /** The same for four columns from a position on. Their increments overlap, where those of one column wait for each other. */
    public static void countFour(
            long[] bins,
            int[] firstCells,
            int column,
            char[] rows,
            int[] labels,
            int start,
            int end,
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
        for (int i = start; i < end; i++) {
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

    /**
     * Counts rows in cell {@code first + bin * classes + label}, and adds their amounts beside the count. A cell has a long for the count
     * and one for each array of amounts.
     */
    public static void sum(
            int[] bins, int[] labels, long[][] amounts, int start, int end, int classes, long[] sums, int first) {
        int width = 1 + amounts.length;
        long[] one = amounts[0];
        if (width == 3) {
            long[] two = amounts[1];
            for (int i = start; i < end; i++) {
                int at = 3 * (first + bins[i] * classes + labels[i]);
                sums[at]++;
                sums[at + 1] += one[i];
                sums[at + 2] += two[i];
            }
            return;
        }
        for (int i = start; i < end; i++) {
            int at = width * (first + bins[i] * classes + labels[i]);
            sums[at]++;
            sums[at + 1] += one[i];
        }
        for (int lane = 1; lane < amounts.length; lane++) {
            for (int i = start; i < end; i++) {
                sums[width * (first + bins[i] * classes + labels[i]) + 1 + lane] += amounts[lane][i];
            }
        }
    }

    /** The same for one class and two lanes, which a regression tree has, in three columns from a position on. */
    public static void sumThree(
            long[] bins, int[] firstCells, int column, char[] rows, long[][] amounts, int start, int end, long[] sums) {
        long bins0 = bins[column];
        long bins1 = bins[column + 1];
        long bins2 = bins[column + 2];
        int first0 = firstCells[column];
        int first1 = firstCells[column + 1];
        int first2 = firstCells[column + 2];
        long[] one = amounts[0];
        long[] two = amounts[1];
        for (int i = start; i < end; i++) {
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

    /** Adds the rows from {@code start} to {@code end} of {@code order} whose bin is wanted to a list, and returns its new size. */
    public static int keepBins(long bins, char[] order, int start, int end, byte[] wanted, char[] kept, int size) {
        Objects.checkFromIndexSize(size, end - start, kept.length);
        Objects.checkIndex(BINS - 1, wanted.length);
        long count = size;
        for (int i = start; i < end; i++) {
            char row = order[i];
            UnsafeApi.putChar(kept, CHAR_ARRAY + 2 * count, row);
            count += UnsafeApi.getByte(wanted, BYTE_ARRAY + (UnsafeApi.getByte(bins + row) & 0xff)) & 1;
        }
        return (int) count;
    }

    /** Drops the rows of group 0, and returns how many rows are left. */
    public static int dropGroupZero(char[] rows, int[] groups, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            rows[kept] = rows[i];
            kept += -groups[i] >>> 31;
        }
        return kept;
    }
}
