package org.adit.server.engine.cells;

import java.util.Arrays;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Grouping;

/**
 * Counts cells in fixed memory, for groupings whose cells do not fit in a hash table. It finds the lowest {@code limit}
 * cells after a given one, and the caller scans again for the rest.
 *
 * <p>Each row is appended to a {@link CellList} with room for twice the limit. A full list is sorted, merged and cut
 * back to the limit, and rows above its last cell are skipped from then on. A cell is dropped only once enough lower
 * ones are known, so the cells that stay have all their rows.
 *
 * <p>In the worst case the rows come in descending order and none is skipped. Each then takes part in about two radix
 * sorts.
 */
final class SortCellTable implements CellTable {
    private final CellList list;
    private final int limit;
    /** A row is counted if its key is above the floor and not above the ceiling. */
    private final long[] floor;

    private final long[] ceiling;

    SortCellTable(CellList list, Grouping grouping, long maxCells) {
        this.list = list;
        this.limit = Math.clamp(maxCells, 1, grouping.limit());
        this.floor = grouping.after().isEmpty() ? filled(-1) : list.keys.pack(grouping.after());
        this.ceiling = filled(Long.MAX_VALUE);
        list.makeRoom(2 * limit);
    }

    private long[] filled(long word) {
        long[] key = new long[list.keys.words()];
        Arrays.fill(key, word);
        return key;
    }

    @Override
    public void count(DecodedRows decoded) {
        CellKeys keys = list.keys;
        long[] key = new long[keys.words()];
        keys.forEachRow(decoded, key, row -> {
            if (keys.compare(key, 0, floor, 0) > 0 && keys.compare(key, 0, ceiling, 0) <= 0) {
                list.addRow(list.append(key), decoded, row);
                if (list.isFull()) {
                    merge();
                }
            }
        });
    }

    private void merge() {
        list.sortAndMerge(limit);
        if (list.size() == limit) {
            list.readKey(limit - 1, ceiling);
        }
    }

    @Override
    public CellCursor cells() {
        merge();
        return list.cursor();
    }
}
