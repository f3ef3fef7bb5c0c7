package org.adit.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.adit.protocol.primitives.CellCursor;
import org.jspecify.annotations.Nullable;

/** The cells of one grouping, in ascending order of their groups. */
final class CellList implements Serializable {
    private final int width;
    private int[] groups = {};
    private long[] counts = {};
    private CellCursor.@Nullable Summary[] summaries = {};
    private int size;

    private CellList(int width) {
        this.width = width;
    }

    static CellList of(CellCursor cells, int width) {
        CellList list = new CellList(width);
        int[] key = new int[width];
        while (cells.next()) {
            Arrays.setAll(key, cells::group);
            list.add(key, 0, cells.count(), cells.summary());
        }
        return list.trimmed();
    }

    private void add(int[] keys, int cell, long count, CellCursor.@Nullable Summary summary) {
        if (size == counts.length) {
            resize(2 * size + 16);
        }
        System.arraycopy(keys, cell * width, groups, size * width, width);
        counts[size] = count;
        summaries[size++] = summary;
    }

    private void resize(int cells) {
        groups = Arrays.copyOf(groups, Math.multiplyExact(cells, width));
        counts = Arrays.copyOf(counts, cells);
        summaries = Arrays.copyOf(summaries, cells);
    }

    private CellList trimmed() {
        resize(size);
        return this;
    }

    /** The lowest cells of both, which are whole because each side has its own lowest. */
    CellList plus(CellList other, int limit) {
        CellList both = new CellList(width);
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
            both.add(
                    order <= 0 ? groups : other.groups,
                    order <= 0 ? mine : theirs,
                    (order <= 0 ? counts[mine] : 0) + (order >= 0 ? other.counts[theirs] : 0),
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
                return counts[cell];
            }

            @Override
            public @Nullable Summary summary() {
                return summaries[cell];
            }
        };
    }
}
