package org.adit.server.ingest.text;

import java.util.Arrays;
import org.adit.server.ingest.spill.CellBatch;

/**
 * Makes rows with a cell for each column from the records of a {@link CsvTokenizer}. It skips comments, and records
 * without a character or a quote in any cell. {@link RaggedRows} decides about a record with too few or too many cells,
 * or with text after a closing quote. One thread uses an instance.
 */
final class CsvRows {
    private final CsvTokenizer records;
    /** The line on which each row starts. */
    private int[] lines = new int[256];

    CsvRows(CsvTokenizer records) {
        this.records = records;
    }

    /** Reads rows until the chunk ends or they have about this many cells. They are valid until the next call. */
    CellBatch read(RaggedRows ragged, int batchCells, boolean ascii) throws MalformedText {
        int columns = ragged.columns;
        int rows = 0;
        while (rows * columns < batchCells && records.skipBlankLines()) {
            int count = records.readRecordAt(rows * columns);
            boolean regular = count == columns && !records.isMisquoted() && !records.isEmpty(0);
            if (regular && mayBeComment(columns)) {
                ragged.addPossibleComment(records.firstLine());
            }
            if (regular || fit(count, ragged)) {
                if (rows == lines.length) {
                    lines = Arrays.copyOf(lines, 2 * rows);
                }
                lines[rows++] = records.firstLine();
            }
        }
        return new CellBatch(records.bytes(), records.bounds(), lines, rows, columns, ascii, true);
    }

    /** Pads the last record to a cell for each column, or returns false if it is to be skipped. */
    private boolean fit(int count, RaggedRows ragged) throws MalformedText {
        if (count != ragged.columns && isComment(count, ragged)) {
            ragged.addComment(records.firstLine());
            return false;
        }
        if (records.isMisquoted()) {
            ragged.reject(records::misquoted);
            return false;
        }
        int used = count;
        while (used > 0 && records.isEmpty(used - 1)) {
            used--;
        }
        if (used == 0 && !(records.isQuoted() && count == ragged.columns)) {
            ragged.emptyRows++;
            return false;
        }
        if (!ragged.admits(count, used, records.firstLine())) {
            return false;
        }
        records.pad(ragged.columns);
        return true;
    }

    /** For a record that lacks a cell for each column. A code such as #ff0000 is data. */
    private boolean isComment(int count, RaggedRows ragged) {
        String first = records.hashedCell();
        if (first == null) {
            return false;
        }
        if (ragged.columns > 1 && (first.contains(" ") || first.endsWith("#"))) {
            return true;
        }
        // A line such as #checked or #----- could otherwise only be refused.
        return count == 1 && !ragged.pads(1) && !first.matches("#(\\p{XDigit}+|.*\\d.*)");
    }

    /** For a record that has a cell for each column. A first cell such as "# of users" is a label. */
    private boolean mayBeComment(int columns) {
        String first = records.hashedCell();
        return first != null && columns > 1 && first.matches("# (?!of )\\p{L}.*");
    }
}
