package org.adit.server.engine.cells;

import java.util.Arrays;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Grouping;

/**
 * The lowest cells after a given one, in a buffer of fixed size. A cell is dropped only once enough lower ones are
 * known, so those that stay have all their rows.
 */
final class SortCellTable implements CellTable {
    private final CellList list;
    private final int limit;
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
