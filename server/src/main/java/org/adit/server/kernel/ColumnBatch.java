package org.adit.server.kernel;

/** The columns of one block that a kernel is to scan: each one's position in a {@link CountTable}, and its address. */
public final class ColumnBatch {
    final int[] columns;
    final long[] addresses;
    int size;

    public ColumnBatch(int capacity) {
        columns = new int[capacity];
        addresses = new long[capacity];
    }

    public void clear() {
        size = 0;
    }

    public void add(int column, long address) {
        columns[size] = column;
        addresses[size++] = address;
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
