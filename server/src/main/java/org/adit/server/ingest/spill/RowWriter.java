package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.ingest.cell.ByteScanner;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file's rows to the spill cell by cell, for readers that have a parser of their own. One thread uses an
 * instance.
 */
public final class RowWriter {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int BATCH_CELLS = 1 << 19;

    private final SpilledFile file;
    private final ColumnChunkWriter chunkWriter = new ColumnChunkWriter();
    private final List<@Nullable String> row = new ArrayList<>();
    private byte[] bytes = new byte[1 << 12];
    private int[] bounds = new int[0];
    private int[] lines = new int[0];
    private int length;
    private int rows;
    private int columns;
    private long batches;
    private boolean ascii = true;

    public RowWriter(SpilledFile file) {
        this.file = file;
    }

    /** Sets a cell of the current row, and returns false if it was set already. Cells that are not set stay empty. */
    public boolean set(int column, @Nullable String text) {
        while (row.size() <= column) {
            row.add(null);
        }
        return row.set(column, text) == null;
    }

    /** Ends the current row, which has this line or number in the source. */
    public void endRow(long line) {
        if (columns < file.columns() || length > BATCH_BYTES || rows * Math.max(1, columns) > BATCH_CELLS) {
            flush();
            // The width grows by a quarter at least. Otherwise a source that adds a column in each row would make a
            // batch of each row.
            columns = columns >= file.columns() ? columns : Math.max(file.columns(), columns + columns / 4);
        }
        if (bounds.length < 2 * (rows + 1) * columns || lines.length == rows) {
            lines = Arrays.copyOf(lines, 2 * rows + 1);
            bounds = Arrays.copyOf(bounds, 2 * lines.length * columns);
        }
        int start = length;
        for (int column = 0, bound = 2 * rows * columns; column < columns; column++) {
            String text = column < row.size() ? row.set(column, null) : null;
            bounds[bound++] = length;
            if (text != null) {
                append(trim(text), start, line);
            }
            bounds[bound++] = length;
        }
        lines[rows++] = (int) Math.min(line, Integer.MAX_VALUE);
    }

    /** Trims a cell as the reader of delimited text does. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isPadding(text.charAt(from))) {
            from++;
        }
        while (from < to && isPadding(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private static boolean isPadding(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r') || c == '\u00a0' || c == 0;
    }

    private void append(String text, int rowStart, long line) {
        // Stored text holds no zero byte.
        byte[] encoded = text.length() > Limits.MAX_RECORD_BYTES
                ? null
                : text.replace('\0', '\ufffd').getBytes(UTF_8);
        if (encoded == null || length - rowStart + encoded.length > Limits.MAX_RECORD_BYTES) {
            throw tooLong(file, line);
        }
        if (bytes.length < length + encoded.length + ByteScanner.PADDING) {
            bytes = Arrays.copyOf(bytes, (length + encoded.length) * 3 / 2 + ByteScanner.PADDING);
        }
        System.arraycopy(encoded, 0, bytes, length, encoded.length);
        length += encoded.length;
        ascii &= encoded.length == text.length();
    }

    public static AditException tooLong(SpilledFile file, long line) {
        return new AditException(
                ErrorCode.LIMIT,
                file.name() + ": " + file.unit() + " " + line + " has more than " + (Limits.MAX_RECORD_BYTES >> 20)
                        + " MB, which is the limit for a cell and for a row; shorten it");
    }

    /** Spills the rows so far. A reader must call this after its last row. */
    public void flush() {
        file.add(batches++, new CellBatch(bytes, bounds, lines, rows, columns, ascii, false), chunkWriter);
        rows = 0;
        length = 0;
        ascii = true;
    }
}
