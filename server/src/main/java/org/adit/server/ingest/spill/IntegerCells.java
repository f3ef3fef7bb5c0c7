package org.adit.server.ingest.spill;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.adit.server.ingest.cell.PlainInteger;

/** Finds the columns of a batch of text whose cells are all plain integers or empty. One thread uses an instance. */
final class IntegerCells {
    /** Rows for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int BATCH = 512;

    /** A column that has had another cell will be read as text, so its later batches are not tried. */
    private final BitSet others = new BitSet();

    private long[] values = new long[0];
    private long[] present = new long[0];

    /** The values are valid until the next call. */
    Optional<ColumnValues.Typed> read(CellBatch cells, int column) {
        int rows = cells.rows();
        if (values.length < rows) {
            values = new long[rows + rows / 8];
            present = new long[Math.ceilDiv(values.length, Long.SIZE)];
        }
        Arrays.fill(present, -1);
        boolean hasEmpty = false;
        for (int row = 0; row < rows && !others.get(column); ) {
            int end = Math.min(rows, row + BATCH);
            row = parse(cells, column, row, end);
            if (row < end) {
                int cell = row * cells.columns() + column;
                others.set(column, cells.start(cell) < cells.end(cell));
                present[row >>> 6] &= ~(1L << row);
                hasEmpty = true;
                row++;
            }
        }
        return others.get(column)
                ? Optional.empty()
                : Optional.of(new ColumnValues.Typed(ValueForm.DIGITS, values, hasEmpty ? present : null));
    }

    /** Returns the first row that has no integer, or {@code to}. */
    private int parse(CellBatch cells, int column, int from, int to) {
        byte[] bytes = cells.bytes();
        int columns = cells.columns();
        int row = from;
        for (int cell = from * columns + column; row < to; row++, cell += columns) {
            int start = cells.start(cell);
            long value = PlainInteger.parse(bytes, start, cells.end(cell) - start);
            if (value == PlainInteger.NONE) {
                break;
            }
            values[row] = value;
        }
        return row;
    }
}
