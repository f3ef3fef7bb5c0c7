package org.adit.server.kernel;

import org.agrona.UnsafeApi;

/**
 * Counters by {@link Signatures signature}, column and bin, and beside them the sums of any lanes of numbers. One thread
 * uses an instance.
 *
 * <p>The low bits of a signature are conditions, such as a class, and the others are the covers being counted. The table
 * has a row for each signature, in which the columns stand in groups of four, called quartets. A quartet's bins are
 * interleaved, so a kernel reaches all four columns from one address. Columns in order of size waste least room.
 *
 * <p>Kernels write to it without bounds checks, which would cost a third of their time. They mask each signature, and
 * the arrays are longer than needed by a quartet of the most bins, so that no input can reach past their end.
 */
public final class CountTable {
    public static final int QUARTET = 4;

    private static final long INT_ARRAY = UnsafeApi.arrayBaseOffset(int[].class);
    private static final long LONG_ARRAY = UnsafeApi.arrayBaseOffset(long[].class);
    private static final int SLACK = QUARTET * 257;

    final int signatureMask;
    final int stride;
    final int[] counts;
    final long[][] sums;
    private final int conditions;
    private final int covers;
    private final int[] firstCells;

    /** A table for the signatures of so many conditions and covers, with so many lanes of sums. */
    public CountTable(int conditions, int covers, int[] binsByColumn, int sumLanes) {
        this.conditions = conditions;
        this.covers = covers;
        firstCells = layOut(binsByColumn);
        signatureMask = (1 << (conditions + covers)) - 1;
        // The stride is odd, so that the rows do not all compete for the same sets of the processor's cache.
        stride = firstCells[binsByColumn.length] | 1;
        counts = new int[Math.multiplyExact(stride, signatureMask + 1) + SLACK];
        sums = new long[sumLanes][counts.length];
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

    /**
     * Increments a bin's counter. {@code start} is the offset in bytes of the column's first cell, with position 0, or
     * of its quartet's first cell, with the column's position from 0 to 3.
     */
    static void increment(int[] counts, long start, long bin, int position) {
        long offset = start + bin * (QUARTET * Integer.BYTES) + (INT_ARRAY + position * (long) Integer.BYTES);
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

    /** Adds up the signatures into the figures of each cover. */
    public ByCover byCover() {
        ByCover totals = new ByCover();
        int patternMask = (1 << conditions) - 1;
        // Rows are copied out because the JIT vectorises an addition only if both arrays have the same index.
        int[] rowCounts = new int[stride];
        long[][] rowSums = new long[sums.length][stride];
        for (int signature = 1 << conditions; signature <= signatureMask; signature++) {
            System.arraycopy(counts, signature * stride, rowCounts, 0, stride);
            for (int lane = 0; lane < sums.length; lane++) {
                System.arraycopy(sums[lane], signature * stride, rowSums[lane], 0, stride);
            }
            for (int rest = signature >>> conditions; rest != 0; rest &= rest - 1) {
                totals.add(Integer.numberOfTrailingZeros(rest), signature & patternMask, rowCounts, rowSums);
            }
        }
        return totals;
    }

    /** The histograms of each cover, from 0. */
    public final class ByCover {
        /** By cover, by the bits of the conditions that the rows meet, and by cell. */
        private final int[][][] patternCounts = new int[covers][1 << conditions][stride];

        private final long[][][] laneSums = new long[covers][sums.length][stride];

        private ByCover() {}

        private void add(int cover, int pattern, int[] moreCounts, long[][] moreSums) {
            int[] target = patternCounts[cover][pattern];
            for (int cell = 0; cell < moreCounts.length; cell++) {
                target[cell] += moreCounts[cell];
            }
            for (int lane = 0; lane < moreSums.length; lane++) {
                long[] total = laneSums[cover][lane];
                long[] more = moreSums[lane];
                for (int cell = 0; cell < more.length; cell++) {
                    total[cell] += more[cell];
                }
            }
        }

        /** For each bin, the cover's rows that meet all the conditions whose bits are set in {@code required}. */
        public long[] counts(int cover, int required, int column, int bins) {
            long[] rows = new long[bins];
            for (int pattern = 0; pattern < 1 << conditions; pattern++) {
                int[] cells = patternCounts[cover][pattern];
                for (int bin = 0; (pattern & required) == required && bin < bins; bin++) {
                    rows[bin] += cells[cell(column, bin)];
                }
            }
            return rows;
        }

        /** For each bin, the cover's sum in one of the table's lanes of sums. */
        public long[] sums(int cover, int lane, int column, int bins) {
            long[] amounts = new long[bins];
            for (int bin = 0; bin < bins; bin++) {
                amounts[bin] = laneSums[cover][lane][cell(column, bin)];
            }
            return amounts;
        }
    }
}
