package org.adit.server.engine.cells;

import java.util.Arrays;
import java.util.Objects;
import org.adit.protocol.primitives.CellCursor;
import org.jspecify.annotations.Nullable;

/**
 * A list of cells in one array of longs, without an object for each. Every cell takes the same number of longs:
 *
 * <pre>
 * key (see CellKeys) | count | one sum for each added lane | summary of the measure, if any (see SummaryLayout)
 * </pre>
 *
 * Sorting is a radix sort from the lowest digit of the key, which needs a second array of the same size.
 */
final class CellList {
    private static final int DIGIT_BITS = 11;

    final CellKeys keys;
    private final @Nullable SummaryLayout summaries;
    private final int countAt;
    private final int summaryAt;
    private final int stride;
    private long[] cells = new long[0];
    private int size;

    CellList(CellKeys keys, @Nullable SummaryLayout summaries, int addedLanes) {
        this.keys = keys;
        this.summaries = summaries;
        this.countAt = keys.words();
        this.summaryAt = countAt + 1 + addedLanes;
        this.stride = summaryAt + (summaries == null ? 0 : SummaryLayout.LONGS);
    }

    int size() {
        return size;
    }

    void makeRoom(int capacity) {
        cells = Arrays.copyOf(cells, Math.multiplyExact(capacity, stride));
    }

    boolean isFull() {
        return size * stride == cells.length;
    }

    /** Adds an empty cell, and returns its number. */
    int append(long[] key) {
        int at = size * stride;
        for (int i = 0; i < stride; i++) {
            cells[at + i] = i < countAt ? key[i] : 0;
        }
        return size++;
    }

    void addRow(int cell, DecodedRows decoded, int row) {
        cells[cell * stride + countAt]++;
        for (int lane = 0; lane < decoded.amounts.length; lane++) {
            cells[cell * stride + countAt + 1 + lane] += decoded.amounts[lane][row];
        }
        if (summaries != null && decoded.hasNumber[row]) {
            summaries.add(cells, cell * stride + summaryAt, decoded.numbers[row]);
        }
    }

    boolean hasKey(int cell, long[] key) {
        return keys.compare(cells, cell * stride, key, 0) == 0;
    }

    void readKey(int cell, long[] key) {
        System.arraycopy(cells, cell * stride, key, 0, key.length);
    }

    /** Sorts the cells by key, adds up those with the same key, and keeps only the lowest {@code limit}. */
    void sortAndMerge(int limit) {
        long[] spare = new long[cells.length];
        int digitBits = size < 1 << DIGIT_BITS ? DIGIT_BITS / 2 : DIGIT_BITS;
        for (int word = keys.words() - 1; word >= 0; word--) {
            for (int shift = 0; shift < keys.bitsIn(word); shift += digitBits) {
                distribute(word, shift, (1 << digitBits) - 1, spare);
                long[] sorted = spare;
                spare = cells;
                cells = sorted;
            }
        }
        int kept = 0;
        for (int at = 0; at < size * stride; at += stride) {
            int last = (kept - 1) * stride;
            if (kept == 0 || keys.compare(cells, last, cells, at) != 0) {
                System.arraycopy(cells, at, cells, kept++ * stride, stride);
                continue;
            }
            for (int lane = countAt; lane < summaryAt; lane++) {
                cells[last + lane] += cells[at + lane];
            }
            if (summaries != null) {
                SummaryLayout.merge(cells, last + summaryAt, at + summaryAt);
            }
        }
        size = Math.min(kept, limit);
    }

    /** One pass of a radix sort. */
    private void distribute(int word, int shift, int mask, long[] target) {
        int[] starts = new int[mask + 2];
        for (int at = word; at < size * stride; at += stride) {
            starts[((int) (cells[at] >>> shift) & mask) + 1] += stride;
        }
        for (int digit = 1; digit <= mask; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (int at = 0; at < size * stride; at += stride) {
            int digit = (int) (cells[at + word] >>> shift) & mask;
            for (int i = 0; i < stride; i++) {
                target[starts[digit] + i] = cells[at + i];
            }
            starts[digit] += stride;
        }
    }

    CellCursor cursor() {
        return new CellCursor() {
            private int cell = -1;

            @Override
            public boolean next() {
                return ++cell < size;
            }

            @Override
            public int group(int position) {
                return keys.group(cells, cell * stride, position);
            }

            @Override
            public long count() {
                return cells[cell * stride + countAt];
            }

            @Override
            public long amount(int lane) {
                return cells[cell * stride + countAt + Objects.checkIndex(lane, summaryAt - countAt)];
            }

            @Override
            public @Nullable Summary summary() {
                return summaries == null ? null : summaries.read(cells, cell * stride + summaryAt);
            }
        };
    }
}
