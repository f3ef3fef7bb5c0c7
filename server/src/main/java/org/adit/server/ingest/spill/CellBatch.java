package org.adit.server.ingest.spill;

import org.adit.protocol.FormulaGuard;
import org.adit.server.ingest.cell.ByteScanner;

/**
 * Rows of trimmed cells, as ranges of valid UTF-8 without a zero byte. The arrays belong to the reader, which reuses
 * them for its next batch.
 */
public final class CellBatch {
    private final byte[] bytes;
    private final int[] bounds;
    private final int[] lines;
    private final int rows;
    private final int columns;
    private final boolean ascii;
    private final boolean mayBeGuarded;

    /**
     * @param bytes with {@link ByteScanner#PADDING} after the last cell
     * @param bounds the start and the end of each cell, row by row
     * @param lines where each row starts in the source, counted from any origin
     * @param mayBeGuarded whether a leading apostrophe may be a {@link FormulaGuard}
     */
    public CellBatch(
            byte[] bytes, int[] bounds, int[] lines, int rows, int columns, boolean ascii, boolean mayBeGuarded) {
        this.bytes = bytes;
        this.bounds = bounds;
        this.lines = lines;
        this.rows = rows;
        this.columns = columns;
        this.ascii = ascii;
        this.mayBeGuarded = mayBeGuarded;
    }

    /** The cells of one column, whose lines are known elsewhere. */
    public static CellBatch ofColumn(byte[] bytes, int[] bounds, int rows, boolean ascii) {
        return new CellBatch(bytes, bounds, new int[0], rows, 1, ascii, false);
    }

    byte[] bytes() {
        return bytes;
    }

    int start(int cell) {
        return bounds[2 * cell];
    }

    int end(int cell) {
        return bounds[2 * cell + 1];
    }

    int line(int row) {
        return lines[row];
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    boolean isAscii() {
        return ascii;
    }

    boolean mayBeGuarded() {
        return mayBeGuarded;
    }
}
