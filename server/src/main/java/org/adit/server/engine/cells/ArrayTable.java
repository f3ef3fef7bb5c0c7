package org.adit.server.engine.cells;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.CellCursor;
import org.adit.server.kernel.CellKernel;
import org.jspecify.annotations.Nullable;

/** A counter for every possible cell, with the last axis changing fastest. */
public final class ArrayTable implements CellTable {
    private final int[] axes;
    private final int[] sizes;
    private final int[] counts;
    private final @Nullable Summaries summaries;
    private final long[] measures;

    ArrayTable(int[] axes, int[] sizes, @Nullable Summaries summaries) {
        this.axes = axes;
        this.sizes = sizes;
        this.summaries = summaries;
        this.counts = new int[Arrays.stream(sizes).reduce(1, Math::multiplyExact)];
        this.measures = new long[summaries == null ? 0 : Math.multiplyExact(counts.length, Summaries.LONGS)];
    }

    @Override
    public void count(Stripe stripe) {
        if (summaries == null && axes.length <= 3 && Arrays.stream(axes).allMatch(stripe::isNarrow)) {
            new CellKernel()
                    .count(
                            Arrays.stream(axes).mapToObj(stripe::narrow).toArray(byte[][]::new),
                            strides(),
                            stripe.rows(),
                            counts);
        } else {
            long[] keys = new long[CHUNK_ROWS];
            for (int from = 0; from < stripe.rows(); from += CHUNK_ROWS) {
                countChunk(stripe, from, Math.min(CHUNK_ROWS, stripe.rows() - from), keys);
            }
        }
    }

    private int[] strides() {
        int[] strides = new int[sizes.length];
        for (int position = sizes.length - 1, stride = 1; position >= 0; stride *= sizes[position--]) {
            strides[position] = stride;
        }
        return strides;
    }

    private void countChunk(Stripe stripe, int from, int rows, long[] keys) {
        Arrays.fill(keys, 0);
        for (int i = 0; i < axes.length; i++) {
            stripe.appendDigit(axes[i], sizes[i], from, rows, keys);
        }
        for (int i = 0; i < rows; i++) {
            counts[(int) keys[i]]++;
        }
        for (int i = 0; summaries != null && i < rows; i++) {
            if (stripe.hasNumber[from + i]) {
                summaries.add(measures, (int) keys[i] * Summaries.LONGS, stripe.numbers[from + i]);
            }
        }
    }

    /** The counts of two of this table's three axes, which keep their order. */
    public CellCursor cellsWithout(int axis) {
        int dropped = axis == axes[0] ? 0 : axis == axes[1] ? 1 : 2;
        int[] kept =
                IntStream.range(0, 3).filter(position -> position != dropped).toArray();
        ArrayTable pair = new ArrayTable(
                new int[] {axes[kept[0]], axes[kept[1]]}, new int[] {sizes[kept[0]], sizes[kept[1]]}, null);
        int[] strides = strides();
        for (int first = 0, cell = 0; first < pair.sizes[0]; first++) {
            for (int second = 0; second < pair.sizes[1]; second++) {
                pair.counts[cell++] =
                        sum(first * strides[kept[0]] + second * strides[kept[1]], strides[dropped], sizes[dropped]);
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

    @Override
    public CellCursor cells() {
        return new Cursor();
    }

    /** Goes line by line, a line being the cells that differ only on the last axis. */
    private final class Cursor implements CellCursor {
        private final int last = sizes.length - 1;
        private final int lineLength = last < 0 ? 1 : sizes[last];
        private final int[] groups = new int[sizes.length];
        private final int[] filled = new int[lineLength];
        private int filledCount = CellKernel.listFilled(counts, 0, lineLength, filled);
        private int lineStart;
        private int read;
        private int column;

        @Override
        public boolean next() {
            if (read == filledCount && !nextLine()) {
                return false;
            }
            column = filled[read++];
            return true;
        }

        private boolean nextLine() {
            while (read == filledCount && lineStart + lineLength < counts.length) {
                lineStart += lineLength;
                for (int position = last - 1; ++groups[position] == sizes[position]; position--) {
                    groups[position] = 0;
                }
                filledCount = CellKernel.listFilled(counts, lineStart, lineLength, filled);
                read = 0;
            }
            return read < filledCount;
        }

        @Override
        public int group(int position) {
            return position == last ? column : groups[position];
        }

        @Override
        public long count() {
            return counts[lineStart + column];
        }

        @Override
        public @Nullable Summary summary() {
            return summaries == null ? null : summaries.read(measures, (lineStart + column) * Summaries.LONGS);
        }
    }
}
