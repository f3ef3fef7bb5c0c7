package org.adit.server.engine.cells;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.CellCursor;
import org.adit.server.kernel.CellKernel;
import org.jspecify.annotations.Nullable;

/**
 * Counts cells in an array with a counter for every possible cell. This is the fastest table, and suits groupings whose
 * possible cells are not many more than the rows.
 *
 * <p>The layout is row-major: the last axis changes fastest. With axes of 3 and 4 groups, cell (2, 1) is at 2 * 4 + 1.
 * Group 0 holds the missing values, and an axis that has none leaves it out. Sums of lanes and summaries of the measure
 * lie in arrays of their own, in the same order.
 *
 * <p>Plain counts of up to three one-byte axes go through {@link CellKernel}. Memory, and the time to read the cells,
 * follow the product of the axes' sizes even if only one cell has rows.
 */
final class ArrayCellTable implements CellTable {
    private final int[] axes;
    private final int[] lowestGroups;
    private final int[] spans;
    private final int[] strides;
    /** The key of the lowest cell that has a counter, which is subtracted from every key. */
    private final int firstKey;

    private final int[] counts;
    private final @Nullable SummaryLayout summaries;
    private final long[] measures;

    /** By added lane and cell. */
    private final long[][] sums;

    /** An axis has no counters for the groups below its lowest. */
    ArrayCellTable(int[] axes, int[] sizes, int[] lowestGroups, @Nullable SummaryLayout summaries, int addedLanes) {
        this.axes = axes;
        this.lowestGroups = lowestGroups;
        this.summaries = summaries;
        this.spans = new int[axes.length];
        this.strides = new int[axes.length];
        int cells = 1;
        int skipped = 0;
        for (int position = axes.length - 1; position >= 0; position--) {
            spans[position] = sizes[position] - lowestGroups[position];
            strides[position] = cells;
            skipped += lowestGroups[position] * cells;
            cells = Math.multiplyExact(cells, spans[position]);
        }
        this.firstKey = skipped;
        this.sums = new long[addedLanes][cells];
        this.counts = CounterPool.zeroed(cells);
        this.measures = new long[summaries == null ? 0 : Math.multiplyExact(cells, SummaryLayout.LONGS)];
    }

    @Override
    public void count(DecodedRows decoded) {
        if (summaries == null
                && sums.length == 0
                && axes.length <= 3
                && Arrays.stream(axes).allMatch(decoded::isNarrow)) {
            byte[][] columns = Arrays.stream(axes).mapToObj(decoded::narrow).toArray(byte[][]::new);
            new CellKernel().count(columns, strides, firstKey, decoded.rows(), counts);
        } else {
            long[] keys = new long[CHUNK_ROWS];
            for (int from = 0; from < decoded.rows(); from += CHUNK_ROWS) {
                countChunk(decoded, from, Math.min(CHUNK_ROWS, decoded.rows() - from), keys);
            }
        }
    }

    private void countChunk(DecodedRows decoded, int from, int rows, long[] keys) {
        Arrays.fill(keys, 0);
        for (int i = 0; i < axes.length; i++) {
            decoded.appendDigit(axes[i], spans[i], from, rows, keys);
        }
        for (int i = 0; i < rows; i++) {
            counts[(int) keys[i] - firstKey]++;
        }
        for (int lane = 0; lane < sums.length; lane++) {
            for (int i = 0; i < rows; i++) {
                sums[lane][(int) keys[i] - firstKey] += decoded.amounts[lane][from + i];
            }
        }
        for (int i = 0; summaries != null && i < rows; i++) {
            if (decoded.hasNumber[from + i]) {
                summaries.add(measures, ((int) keys[i] - firstKey) * SummaryLayout.LONGS, decoded.numbers[from + i]);
            }
        }
    }

    /** Sums over one of this table's three axes, which gives the cells of the other two in their order. */
    CellCursor cellsWithout(int axis) {
        int dropped = axis == axes[0] ? 0 : axis == axes[1] ? 1 : 2;
        int[] kept =
                IntStream.range(0, 3).filter(position -> position != dropped).toArray();
        ArrayCellTable pair = new ArrayCellTable(
                Arrays.stream(kept).map(position -> axes[position]).toArray(),
                Arrays.stream(kept)
                        .map(position -> lowestGroups[position] + spans[position])
                        .toArray(),
                Arrays.stream(kept).map(position -> lowestGroups[position]).toArray(),
                null,
                0);
        for (int first = 0, cell = 0; first < pair.spans[0]; first++) {
            for (int second = 0; second < pair.spans[1]; second++) {
                pair.counts[cell++] =
                        sum(first * strides[kept[0]] + second * strides[kept[1]], strides[dropped], spans[dropped]);
            }
        }
        return pair.cells();
    }

    private int sum(int start, int stride, int cells) {
        int sum = 0;
        for (int i = 0; i < cells; i++) {
            sum += counts[start + i * stride];
        }
        return sum;
    }

    /** The table must not be used after its cursor has ended, because its array is then recycled. */
    @Override
    public CellCursor cells() {
        return new Cursor();
    }

    /** Visits the cells that have rows, a line at a time. A line is the cells that differ only on the last axis, and is one run. */
    private final class Cursor implements CellCursor {
        private final int last = axes.length - 1;
        private final int lineLength = last < 0 ? 1 : spans[last];
        private final int lowestOfLine = last < 0 ? 0 : lowestGroups[last];
        private final int[] groups = lowestGroups.clone();
        private final int[] filled = new int[lineLength];
        private int filledCount;
        private int lineStart = -lineLength;
        private int read;
        private int column;
        private boolean ended;

        @Override
        public boolean next() {
            while (read == filledCount) {
                if (nextRun() == 0) {
                    return false;
                }
                filledCount = CellKernel.listFilled(counts, lineStart, lineLength, filled);
                read = 0;
            }
            column = filled[read++];
            return true;
        }

        @Override
        public int nextRun() {
            if (lineStart + lineLength == counts.length || counts.length == 0) {
                if (!ended) {
                    ended = true;
                    CounterPool.recycle(counts);
                }
                return 0;
            }
            lineStart += lineLength;
            for (int position = last - 1;
                    lineStart > 0 && ++groups[position] == lowestGroups[position] + spans[position];
                    position--) {
                groups[position] = lowestGroups[position];
            }
            return lineLength;
        }

        @Override
        public long countInRun(int offset) {
            return counts[lineStart + offset];
        }

        @Override
        public int group(int position) {
            return position == last ? lowestOfLine + column : groups[position];
        }

        @Override
        public long count() {
            return counts[lineStart + column];
        }

        @Override
        public long amount(int lane) {
            return lane == 0 ? count() : sums[lane - 1][lineStart + column];
        }

        @Override
        public @Nullable Summary summary() {
            return summaries == null ? null : summaries.read(measures, (lineStart + column) * SummaryLayout.LONGS);
        }
    }
}
