package org.adit.server.kernel;

/** The columns of one block that a kernel is to scan: each one's position in a {@link CountTable}, and its address. */
public final class ColumnBatch {
    final int[] columns;
    final long[] addresses;
    int size;

    public ColumnBatch(int capacity) {
        columns = new int[capacity + 1];
        addresses = new long[capacity + 1];
    }

    public void clear() {
        size = 0;
    }

    public void add(int column, long address) {
        columns[size] = column;
        addresses[size++] = address;
    }

    /**
     * Four columns are scanned faster than three. So if the table's last quartet has three, and all are here, its first is
     * added again, to be counted in the cells that belong to no column.
     */
    public void completeLastQuartet(int tableColumns) {
        int three = CountTable.QUARTET - 1;
        if (tableColumns % CountTable.QUARTET == three
                && size >= three
                && columns[size - three] == tableColumns - three) {
            add(tableColumns, addresses[size - three]);
        }
    }

    /** Whether the four from this position are one quartet of the table. Columns are added in ascending order. */
    boolean startsQuartet(int at) {
        int last = CountTable.QUARTET - 1;
        return columns[at] % CountTable.QUARTET == 0 && at + last < size && columns[at + last] == columns[at] + last;
    }

    public boolean isEmpty() {
        return size == 0;
    }
}
