package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Counters by {@link Signatures signature}, column and bin: a row for each signature, in which the columns' bins stand
 * side by side. One thread uses an instance.
 *
 * <p>Kernels write to it without bounds checks, which would cost a third of their time. They mask each signature, and
 * the arrays are a byte's range longer than needed, so that no input can reach past their end.
 */
public final class CountTable {
    private static final long INT_ARRAY = UnsafeApi.arrayBaseOffset(int[].class);
    private static final long LONG_ARRAY = UnsafeApi.arrayBaseOffset(long[].class);
    private static final int SLACK = 256;

    final int signatureMask;
    final int stride;
    final int[] counts;
    final long[] sums;

    private final int[] firstCells;

    /** A table for the signatures of this many sets, with sums beside the counts if they are wanted. */
    public CountTable(int sets, int[] binsByColumn, boolean withSums) {
        firstCells = new int[binsByColumn.length + 1];
        for (int column = 0; column < binsByColumn.length; column++) {
            firstCells[column + 1] = firstCells[column] + binsByColumn[column];
        }
        signatureMask = (1 << sets) - 1;
        // Odd, so that the rows do not all compete for the same cache sets.
        stride = firstCells[binsByColumn.length] | 1;
        counts = new int[Math.multiplyExact(stride, 1 << sets) + SLACK];
        sums = new long[withSums ? counts.length : 0];
    }

    int firstCell(int column) {
        return firstCells[column];
    }

    static void increment(int[] counts, long cell) {
        long offset = INT_ARRAY + cell * Integer.BYTES;
        UnsafeApi.putInt(counts, offset, UnsafeApi.getInt(counts, offset) + 1);
    }

    static void add(long[] sums, long cell, long weight) {
        long offset = LONG_ARRAY + cell * Long.BYTES;
        UnsafeApi.putLong(sums, offset, UnsafeApi.getLong(sums, offset) + weight);
    }

    static long bin(long address) {
        return UnsafeApi.getByte(address) & 0xffL;
    }

    public void addCount(int signature, int column, int bin, int rows) {
        counts[signature * stride + firstCells[column] + bin] += rows;
    }

    public int count(int signature, int column, int bin) {
        return counts[signature * stride + firstCells[column] + bin];
    }

    public long sum(int signature, int column, int bin) {
        return sums.length == 0 ? 0 : sums[signature * stride + firstCells[column] + bin];
    }

    /**
     * Forgets the overlaps between all sets but the first. Afterwards signature {@code 1 << j} holds the rows of set
     * {@code j} outside set 0, and that plus one holds those inside it.
     */
    public void separateSets() {
        for (int top = (signatureMask + 1) / 2; top > 1; top /= 2) {
            addRows(top, 0, top);
            for (int rows = top / 2; rows > 1; rows /= 2) {
                addRows(top + rows, top, rows);
            }
        }
    }

    private void addRows(int fromSignature, int toSignature, int rows) {
        int from = fromSignature * stride;
        int to = toSignature * stride;
        for (int cell = 0; cell < rows * stride; cell++) {
            counts[to + cell] += counts[from + cell];
        }
        for (int cell = 0; sums.length > 0 && cell < rows * stride; cell++) {
            sums[to + cell] += sums[from + cell];
        }
    }
}
