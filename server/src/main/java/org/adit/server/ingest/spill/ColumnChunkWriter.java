package org.adit.server.ingest.spill;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.adit.server.ingest.cell.ByteScanner;

/**
 * Turns a batch of rows into one {@link ColumnChunk} for each column. Text stays text, or becomes integers that give it
 * back, so the column's type can wait until the whole source has been seen. One thread uses an instance.
 */
public final class ColumnChunkWriter {
    /** Rows for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int BATCH = 1024;

    private final DistinctCells distinct = new DistinctCells();
    private final IntegerCells integers = new IntegerCells();
    private ByteBuffer output = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private int[] entryOfRow = new int[0];
    private int[] entryOfNumber = new int[0];
    private long lowest;
    private long highest;

    /**
     * Returns the chunks of all columns, one after the other. {@code offsets} receives where each starts, or -1 for a
     * column without a value.
     */
    ByteBuffer write(CellBatch cells, long[] offsets) {
        int rows = cells.rows();
        prepare(rows);
        for (int column = 0; column < offsets.length; column++) {
            int start = output.position();
            Optional<ColumnValues.Typed> typed = integers.read(cells, column);
            int entries = typed.isPresent()
                    ? appendValues(typed.get(), rows)
                    : appendTexts(cells, distinct.number(cells, column, entryOfRow));
            appendRows(rows, entries);
            offsets[column] = entries == 0 ? -1 : start;
        }
        return output.flip();
    }

    /** Returns the chunk of one column, unless it has no value. */
    Optional<ByteBuffer> write(ColumnValues column, int rows) {
        prepare(rows);
        int entries = column instanceof ColumnValues.Indexed indexed
                ? appendIndexed(indexed, rows)
                : appendEntries(column, rows);
        appendRows(rows, entries);
        return entries == 0 ? Optional.empty() : Optional.of(output.flip());
    }

    /** Returns a chunk that lists its distinct values. */
    ByteBuffer writeUnpacked(ColumnValues.Typed column, int rows) {
        prepare(rows);
        appendRows(rows, appendDistinct(column, rows));
        return output.flip();
    }

    private void prepare(int rows) {
        if (entryOfRow.length < rows) {
            entryOfRow = new int[rows + rows / 8];
        }
        output.clear();
    }

    /**
     * Appends a chunk up to its rows, and gives each row its entry. Returns the number of entries. If no row has a value,
     * it appends nothing and returns 0. So do the like methods below.
     */
    private int appendEntries(ColumnValues column, int rows) {
        if (column instanceof ColumnValues.Texts texts) {
            return appendTexts(texts.cells(), distinct.number(texts.cells(), 0, entryOfRow));
        }
        return column instanceof ColumnValues.Typed typed ? appendValues(typed, rows) : 0;
    }

    private int appendIndexed(ColumnValues.Indexed column, int rows) {
        if (entryOfNumber.length <= column.size) {
            entryOfNumber = new int[entryOfRow.length + 1];
        }
        int entries;
        entryOfNumber[0] = 0;
        if (column.values instanceof ColumnValues.Texts texts) {
            entries = distinct.number(texts.cells(), 0, entryOfRow);
            entryOfNumber[0] = column.hasMissing ? distinct.emptyEntry() : 0;
            entries = appendTexts(texts.cells(), Math.max(entries, entryOfNumber[0] + 1));
        } else {
            entries = appendEntries(column.values, column.size);
        }
        System.arraycopy(entryOfRow, 0, entryOfNumber, 1, column.size);
        for (int from = 0; from < rows; from += BATCH) {
            lookUp(column.numberOfRow, from, Math.min(rows, from + BATCH));
        }
        return entries;
    }

    private void lookUp(int[] numberOfRow, int from, int to) {
        for (int row = from; row < to; row++) {
            entryOfRow[row] = entryOfNumber[numberOfRow[row]];
        }
    }

    private int appendTexts(CellBatch cells, int entries) {
        int textBytes = distinct.textBytes();
        if (textBytes == 0) {
            return 0;
        }
        reserve(Integer.BYTES * (entries + 1) + textBytes + 2 * Long.BYTES);
        output.putInt(entries);
        output.position(distinct.appendTexts(cells.bytes(), output.array(), output.position()));
        return entries;
    }

    private int appendValues(ColumnValues.Typed column, int rows) {
        if (column.form == ValueForm.DOUBLE || column.form == ValueForm.FLOAT) {
            return appendDistinct(column, rows);
        }
        lowest = Long.MAX_VALUE;
        highest = Long.MIN_VALUE;
        for (int from = 0; from < rows; from += BATCH) {
            widenRange(column, from, Math.min(rows, from + BATCH));
        }
        if (lowest > highest || Long.compareUnsigned(highest - lowest, ColumnChunk.MAX_ENTRIES - 2) > 0) {
            return appendDistinct(column, rows);
        }
        for (int from = 0; from < rows; from += BATCH) {
            pack(column, from, Math.min(rows, from + BATCH));
        }
        int entries = (int) (highest - lowest) + 2;
        reserve(Integer.BYTES + Long.BYTES);
        output.putInt(ColumnChunk.header(column.form, true, entries)).putLong(lowest);
        return entries;
    }

    private void widenRange(ColumnValues.Typed column, int from, int to) {
        long low = lowest;
        long high = highest;
        for (int row = from; row < to; row++) {
            if (column.isPresent(row)) {
                low = Math.min(low, column.values[row]);
                high = Math.max(high, column.values[row]);
            }
        }
        lowest = low;
        highest = high;
    }

    private void pack(ColumnValues.Typed column, int from, int to) {
        for (int row = from; row < to; row++) {
            entryOfRow[row] = column.isPresent(row) ? (int) (column.values[row] - lowest) + 1 : 0;
        }
    }

    private int appendDistinct(ColumnValues.Typed column, int rows) {
        int entries = distinct.number(column, rows, entryOfRow);
        if (entries == 1) {
            return 0;
        }
        boolean widens = column.form == ValueForm.FLOAT;
        reserve(Integer.BYTES + Long.BYTES * entries);
        output.putInt(ColumnChunk.header(widens ? ValueForm.DOUBLE : column.form, false, entries))
                .putLong(0);
        byte[] target = output.array();
        int start = output.position();
        for (int entry = 1; entry < entries; entry++) {
            long value = widens ? ValueForm.widen(distinct.value(entry)) : distinct.value(entry);
            ByteScanner.putWord(target, start + (entry - 1) * Long.BYTES, value);
        }
        output.position(start + (entries - 1) * Long.BYTES);
        return entries;
    }

    private void appendRows(int rows, int entries) {
        int width = entries == 0 ? 0 : ColumnChunk.width(entries);
        reserve(width * rows + Long.BYTES);
        for (int from = 0; from < rows && width > 0; from += BATCH) {
            narrow(from, Math.min(rows, from + BATCH), width, output.array(), output.position() + from * width);
        }
        output.position(output.position() + width * rows);
    }

    /** Each row overwrites the surplus of the one before. */
    private void narrow(int from, int to, int width, byte[] target, int start) {
        for (int row = from, at = start; row < to; row++, at += width) {
            ByteScanner.putWord(target, at, entryOfRow[row]);
        }
    }

    private void reserve(int bytes) {
        if (output.remaining() < bytes) {
            output = ByteBuffer.allocate((output.position() + bytes) * 3 / 2)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(output.flip());
        }
    }
}
