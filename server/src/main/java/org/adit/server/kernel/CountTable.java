package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Counters by {@link Signatures signature}, column and bin: a row for each signature, in which the columns stand in
 * quartets. A quartet's bins are interleaved, so a kernel reaches all four from one address; columns in order of size
 * waste least room. One thread uses an instance.
 *
 * <p>Kernels write to it without bounds checks, which would cost a third of their time. They mask each signature, and
 * the arrays are a quartet of the most bins longer than needed, so that no input can reach past their end.
 */
public final class CountTable {
    public static final int QUARTET = 4;

    private static final long INT_ARRAY = UnsafeApi.arrayBaseOffset(int[].class);
    private static final long LONG_ARRAY = UnsafeApi.arrayBaseOffset(long[].class);
    private static final int SLACK = QUARTET * 257;

    final int signatureMask;
    final int stride;
    final int[] counts;
    final long[] sums;

    private final int[] firstCells;

    /** A table for the signatures of this many sets, with sums beside the counts if they are wanted. */
    public CountTable(int sets, int[] binsByColumn, boolean withSums) {
        firstCells = layOut(binsByColumn);
        signatureMask = (1 << sets) - 1;
        // Odd, so that the rows do not all compete for the same cache sets.
        stride = firstCells[binsByColumn.length] | 1;
        counts = new int[Math.multiplyExact(stride, 1 << sets) + SLACK];
        sums = new long[withSums ? counts.length : 0];
    }

    /** The first cell of each column, and then the end of the last. */
    private static int[] layOut(int[] binsByColumn) {
        int[] firstCells = new int[binsByColumn.length + 1];
        int end = 0;
        for (int column = 0, quartet = 0; column < binsByColumn.length; column++) {
            quartet = column % QUARTET == 0 ? end : quartet;
            firstCells[column] = quartet + column % QUARTET;
            end = Math.max(end, quartet + QUARTET * binsByColumn[column]);
        }
        firstCells[binsByColumn.length] = end;
        return firstCells;
    }

    /** The cells that a signature takes. */
    public static int cellsFor(int[] binsByColumn) {
        return layOut(binsByColumn)[binsByColumn.length];
    }

    int cell(int column, int bin) {
        return firstCells[column] + QUARTET * bin;
    }

    /** {@code start} is in bytes, to the column's first cell or, with a lane from 0 to 3, to its quartet's. */
    static void increment(int[] counts, long start, long bin, int lane) {
        long offset = start + bin * (QUARTET * Integer.BYTES) + (INT_ARRAY + lane * (long) Integer.BYTES);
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
        counts[signature * stride + cell(column, bin)] += rows;
    }

    /** Adds up the signatures, forgetting how the sets overlap except with set 0. */
    public BySet bySet() {
        int sets = Integer.bitCount(signatureMask);
        BySet totals = new BySet(new int[2 * sets][stride], new long[2 * sets][sums.length == 0 ? 0 : stride]);
        // Rows are copied out because the JIT vectorises an addition only if both arrays have the same index.
        int[] rowCounts = new int[stride];
        long[] rowSums = new long[totals.sums[0].length];
        for (int signature = 2; signature <= signatureMask; signature++) {
            System.arraycopy(counts, signature * stride, rowCounts, 0, stride);
            System.arraycopy(sums, signature * rowSums.length, rowSums, 0, rowSums.length);
            for (int rest = signature & ~1; rest != 0; rest &= rest - 1) {
                totals.add(2 * Integer.numberOfTrailingZeros(rest) + (signature & 1), rowCounts, rowSums);
            }
        }
        return totals;
    }

    /** The histograms of each set from 1 up, apart for its rows inside and outside set 0. */
    public final class BySet {
        private final int[][] counts;
        private final long[][] sums;

        private BySet(int[][] counts, long[][] sums) {
            this.counts = counts;
            this.sums = sums;
        }

        private void add(int part, int[] moreCounts, long[] moreSums) {
            int[] partCounts = counts[part];
            for (int cell = 0; cell < moreCounts.length; cell++) {
                partCounts[cell] += moreCounts[cell];
            }
            long[] partSums = sums[part];
            for (int cell = 0; cell < moreSums.length; cell++) {
                partSums[cell] += moreSums[cell];
            }
        }

        public int count(int set, boolean inside, int column, int bin) {
            return counts[2 * set + (inside ? 1 : 0)][cell(column, bin)];
        }

        public long sum(int set, boolean inside, int column, int bin) {
            return sums[0].length == 0 ? 0 : sums[2 * set + (inside ? 1 : 0)][cell(column, bin)];
        }
    }
}
