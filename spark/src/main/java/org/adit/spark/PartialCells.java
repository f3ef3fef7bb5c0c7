package org.adit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.adit.protocol.primitives.CellCursor;
import org.jspecify.annotations.Nullable;

/** The cells of one grouping in some of the partitions, in ascending order of their groups. */
final class PartialCells implements Serializable {
    private final int width;
    private final int lanes;
    private int[] groups = {};

    /** By cell and lane. */
    private long[] amounts = {};

    private CellCursor.@Nullable Summary[] summaries = {};
    private int size;

    private PartialCells(int width, int lanes) {
        this.lanes = lanes;
        this.width = width;
    }

    static PartialCells of(CellCursor cells, int width, int lanes) {
        PartialCells list = new PartialCells(width, lanes);
        int[] key = new int[width];
        while (cells.next()) {
            Arrays.setAll(key, cells::group);
            list.add(key, 0, cells::amount, cells.summary());
        }
        return list.trimmed();
    }

    private void add(int[] keys, int cell, IntToLongFunction amountByLane, CellCursor.@Nullable Summary summary) {
        if (size == summaries.length) {
            resize(2 * size + 16);
        }
        System.arraycopy(keys, cell * width, groups, size * width, width);
        for (int lane = 0; lane < lanes; lane++) {
            amounts[size * lanes + lane] = amountByLane.applyAsLong(lane);
        }
        summaries[size++] = summary;
    }

    private void resize(int cells) {
        groups = Arrays.copyOf(groups, Math.multiplyExact(cells, width));
        amounts = Arrays.copyOf(amounts, Math.multiplyExact(cells, lanes));
        summaries = Arrays.copyOf(summaries, cells);
    }

    private PartialCells trimmed() {
        resize(size);
        return this;
    }

    /** The lowest cells of both. None of them lacks rows, because each side has brought its own lowest. */
    PartialCells plus(PartialCells other, int limit) {
        PartialCells both = new PartialCells(width, lanes);
        for (int mine = 0, theirs = 0; (mine < size || theirs < other.size) && both.size < limit; ) {
            int order = mine == size
                    ? 1
                    : theirs == other.size
                            ? -1
                            : Arrays.compare(
                                    groups,
                                    mine * width,
                                    (mine + 1) * width,
                                    other.groups,
                                    theirs * width,
                                    (theirs + 1) * width);
            int myCell = mine;
            int theirCell = theirs;
            both.add(
                    order <= 0 ? groups : other.groups,
                    order <= 0 ? mine : theirs,
                    lane -> (order <= 0 ? amounts[myCell * lanes + lane] : 0)
                            + (order >= 0 ? other.amounts[theirCell * lanes + lane] : 0),
                    sum(order <= 0 ? summaries[mine] : null, order >= 0 ? other.summaries[theirs] : null));
            mine += order <= 0 ? 1 : 0;
            theirs += order >= 0 ? 1 : 0;
        }
        return both.trimmed();
    }

    private static CellCursor.@Nullable Summary sum(CellCursor.@Nullable Summary a, CellCursor.@Nullable Summary b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        return new CellCursor.Summary(
                a.count() + b.count(),
                a.sum().add(b.sum()),
                a.min().compareTo(b.min()) <= 0 ? a.min() : b.min(),
                a.max().compareTo(b.max()) >= 0 ? a.max() : b.max());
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
                return groups[cell * width + position];
            }

            @Override
            public long count() {
                return amount(0);
            }

            @Override
            public long amount(int lane) {
                return amounts[cell * lanes + Objects.checkIndex(lane, lanes)];
            }

            @Override
            public @Nullable Summary summary() {
                return summaries[cell];
            }
        };
    }
}
