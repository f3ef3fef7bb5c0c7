package org.adit.server.engine.cells;

import org.adit.protocol.primitives.CellCursor;

/**
 * Counts only the cells that occur, for groupings with far more possible cells than rows.
 *
 * <p>The cells lie in a {@link CellList} in the order of their first row. An open-addressing index with linear probing,
 * at most half full, finds a cell by its key. The list is sorted once at the end. In the worst case every row is a cell
 * of its own.
 *
 * <p>It is written here because no library map has keys of several longs without an object for each.
 */
final class HashCellTable implements CellTable {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    private final CellList list;
    /**
     * Each slot holds a cell's number plus one, or 0 if it is free. There are twice as many slots as the list has room
     * for.
     */
    private int[] slots = new int[4];

    HashCellTable(CellList list) {
        this.list = list;
        list.makeRoom(slots.length / 2);
    }

    @Override
    public void count(DecodedRows decoded) {
        long[] key = new long[list.keys.words()];
        list.keys.forEachRow(decoded, key, row -> list.addRow(cellOf(key), decoded, row));
    }

    private int cellOf(long[] key) {
        int slot = slotOf(key);
        if (slots[slot] == 0) {
            if (list.isFull()) {
                grow();
                slot = slotOf(key);
            }
            slots[slot] = list.append(key) + 1;
        }
        return slots[slot] - 1;
    }

    private int slotOf(long[] key) {
        long hash = 0;
        for (long word : key) {
            hash = (Long.rotateLeft(hash, Integer.SIZE) + word) * GOLDEN_RATIO;
        }
        int mask = slots.length - 1;
        int slot = (int) (hash >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != 0 && !list.hasKey(slots[slot] - 1, key)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        list.makeRoom(slots.length);
        slots = new int[2 * slots.length];
        long[] key = new long[list.keys.words()];
        for (int cell = 0; cell < list.size(); cell++) {
            list.readKey(cell, key);
            slots[slotOf(key)] = cell + 1;
        }
    }

    @Override
    public CellCursor cells() {
        slots = new int[0];
        list.sortAndMerge(Integer.MAX_VALUE);
        return list.cursor();
    }
}
