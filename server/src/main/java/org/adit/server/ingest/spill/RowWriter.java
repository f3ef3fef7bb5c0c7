package org.adit.server.ingest.spill;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.agrona.collections.IntArrayList;

/** Writes a file's rows to the spill cell by cell, for readers that have a parser of their own. One thread uses an instance. */
public final class RowWriter {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int BATCH_CELLS = 1 << 19;

    private final SpilledFile file;
    private final ColumnChunkWriter chunkWriter = new ColumnChunkWriter();
    private final List<ColumnBuffer> columns = new ArrayList<>();
    private final IntArrayList lines = new IntArrayList();
    private long batchBytes;
    private long rowBytes;
    private long batches;

    public RowWriter(SpilledFile file) {
        this.file = file;
    }

    /** Whether a cell of the current row has been set. A cell may be set only once, and stays empty otherwise. */
    public boolean isSet(int column) {
        return column < columns.size() && columns.get(column).has(lines.size());
    }

    public void set(int column, String text) {
        cell(column).addText(row(), text);
    }

    /** The number of the current row in the buffers. */
    public int row() {
        return lines.size();
    }

    /** The buffer that takes a cell of the current row, for a source that types its cells. */
    public ColumnBuffer cell(int column) {
        while (columns.size() <= column) {
            columns.add(new ColumnBuffer(bytes -> rowBytes += bytes));
        }
        return columns.get(column);
    }

    /** Ends the current row, which has this line or number in the source. */
    public void endRow(long line) {
        if (rowBytes > Limits.MAX_RECORD_BYTES) {
            throw tooLong(file, line);
        }
        batchBytes += rowBytes;
        rowBytes = 0;
        lines.addInt((int) Math.min(line, Integer.MAX_VALUE));
        if (batchBytes > BATCH_BYTES || lines.size() * Math.max(1L, columns.size()) > BATCH_CELLS) {
            flush();
        }
    }

    /** Spills the rows so far. A reader must call this after its last row. */
    public void flush() {
        int rows = lines.size();
        long[] positions = columns.stream()
                .mapToLong(column -> file.write(column.finish(rows), rows, chunkWriter))
                .toArray();
        file.addRows(batches++, rows, positions, lines::getInt);
        columns.clear();
        lines.clear();
        batchBytes = 0;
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

    public static AditException tooLong(SpilledFile file, long line) {
        return new AditException(
                ErrorCode.LIMIT,
                file.name() + ": " + file.unit() + " " + line + " has more than " + (Limits.MAX_RECORD_BYTES >> 20)
                        + " MB, which is the limit for a cell and for a row; shorten it");
    }
}
