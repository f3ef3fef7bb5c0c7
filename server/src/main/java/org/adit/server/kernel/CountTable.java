package org.adit.server.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.UnsafeApi;

/**
 * Counters by {@link Signatures signature}, column and bin, or else the rows and the sums of some lanes of numbers. One thread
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
    /** For each group of two or three figures, the cells with those figures side by side. Figure 0 counts the rows. */
    final long[][] sums;

    private final int figures;
    private final int conditions;
    private final int covers;
    private final int[] firstCells;
    private long[] packedSums = new long[0];

    /** A table for the signatures of so many conditions and covers, with so many lanes of sums. */
    public CountTable(int conditions, int covers, int[] binsByColumn, int sumLanes) {
        this.conditions = conditions;
        this.covers = covers;
        firstCells = layOut(binsByColumn);
        signatureMask = (1 << (conditions + covers)) - 1;
        // The stride is odd, so that the rows do not all compete for the same sets of the processor's cache.
        stride = firstCells[binsByColumn.length] | 1;
        int cells = Math.multiplyExact(stride, signatureMask + 1) + SLACK;
        figures = sumLanes == 0 ? 0 : sumLanes + 1;
        counts = new int[sumLanes == 0 ? cells : 0];
        sums = new long[Math.ceilDiv(figures, 3)][];
        Arrays.setAll(sums, group -> new long[Math.multiplyExact(cells, widthOf(group))]);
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

    /** The cells of {@link PackedSumKernel}, which are made when it first needs them. */
    long[] packedSums() {
        if (packedSums.length == 0) {
            packedSums = new long[sums[0].length / 2];
        }
        return packedSums;
    }

    /** The groups have three figures as long as that leaves none by itself. */
    int firstFigure(int group) {
        return Math.min(3 * group, figures - 2 * (sums.length - group));
    }

    int widthOf(int group) {
        return firstFigure(group + 1) - firstFigure(group);
    }

    /**
     * Increments a bin's counter. {@code start} is the offset in bytes of the column's first cell, with position 0, or
     * of its quartet's first cell, with the column's position from 0 to 3.
     */
    static void increment(int[] counts, long start, long bin, int position) {
        long offset = start + bin * (QUARTET * Integer.BYTES) + (INT_ARRAY + position * (long) Integer.BYTES);
        UnsafeApi.putInt(counts, offset, UnsafeApi.getInt(counts, offset) + 1);
    }

    /** Adds to the long at an offset in bytes from the first. */
    static void add(long[] sums, long offset, long amount) {
        UnsafeApi.putLong(sums, LONG_ARRAY + offset, UnsafeApi.getLong(sums, LONG_ARRAY + offset) + amount);
    }

    static long bin(long address) {
        return UnsafeApi.getByte(address) & 0xffL;
    }

    public void addCount(int signature, int column, int bin, int rows) {
        counts[signature * stride + cell(column, bin)] += rows;
    }

    /** Adds up the signatures into the figures of each cover. */
    public ByCover byCover() {
        for (int cell = 0; cell < packedSums.length; cell++) {
            PackedSumKernel.empty(packedSums, cell, sums[0]);
        }
        ByCover totals = new ByCover();
        int patternMask = (1 << conditions) - 1;
        // Rows are copied out because the JIT vectorises an addition only if both arrays have the same index.
        int[] rowCounts = new int[figures == 0 ? stride : 0];
        long[][] rowSums = newRowOfSums();
        for (int signature = 1 << conditions; signature <= signatureMask; signature++) {
            System.arraycopy(counts, signature * rowCounts.length, rowCounts, 0, rowCounts.length);
            for (int group = 0; group < sums.length; group++) {
                System.arraycopy(
                        sums[group], signature * rowSums[group].length, rowSums[group], 0, rowSums[group].length);
            }
            for (int rest = signature >>> conditions; rest != 0; rest &= rest - 1) {
                totals.add(Integer.numberOfTrailingZeros(rest), signature & patternMask, rowCounts, rowSums);
            }
        }
        return totals;
    }

    private long[][] newRowOfSums() {
        return IntStream.range(0, sums.length)
                .mapToObj(group -> new long[stride * widthOf(group)])
                .toArray(long[][]::new);
    }

    /** The histograms of each cover, from 0. */
    public final class ByCover {
        /** By cover, by the bits of the conditions that the rows meet, and by cell. */
        private final int[][][] patternCounts = new int[covers][1 << conditions][figures == 0 ? stride : 0];

        private final long[][][] patternSums = Stream.generate(CountTable.this::newRowOfSums)
                .limit(covers << conditions)
                .toArray(long[][][]::new);

        private ByCover() {}

        private void add(int cover, int pattern, int[] moreCounts, long[][] moreSums) {
            int[] target = patternCounts[cover][pattern];
            for (int cell = 0; cell < moreCounts.length; cell++) {
                target[cell] += moreCounts[cell];
            }
            for (int lane = 0; lane < moreSums.length; lane++) {
                long[] total = patternSums[(cover << conditions) | pattern][lane];
                long[] more = moreSums[lane];
                for (int cell = 0; cell < more.length; cell++) {
                    total[cell] += more[cell];
                }
            }
        }

        /** For each bin, the cover's rows that meet all the conditions whose bits are set in {@code required}. */
        public long[] counts(int cover, int required, int column, int bins) {
            if (figures > 0) {
                return sums(cover, required, -1, column, bins);
            }
            long[] rows = new long[bins];
            for (int pattern = 0; pattern < 1 << conditions; pattern++) {
                int[] cells = patternCounts[cover][pattern];
                for (int bin = 0; (pattern & required) == required && bin < bins; bin++) {
                    rows[bin] += cells[cell(column, bin)];
                }
            }
            return rows;
        }

        /** The same for one of the table's lanes of sums. */
        public long[] sums(int cover, int required, int lane, int column, int bins) {
            int group = 0;
            while (firstFigure(group + 1) <= lane + 1) {
                group++;
            }
            int width = widthOf(group);
            int position = lane + 1 - firstFigure(group);
            long[] amounts = new long[bins];
            for (int pattern = 0; pattern < 1 << conditions; pattern++) {
                long[] cells = patternSums[(cover << conditions) | pattern][group];
                for (int bin = 0; (pattern & required) == required && bin < bins; bin++) {
                    amounts[bin] += cells[cell(column, bin) * width + position];
                }
            }
            return amounts;
        }
    }
}
