package org.adit.server.engine.cells;

import org.adit.protocol.primitives.CellCursor;

/** The cells that occur, found by linear probing. No library map has keys of several longs without an object each. */
final class HashCellTable implements CellTable {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    private final CellList list;
    /** A cell's number plus one, or 0. Twice as many as the list has room for. */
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
