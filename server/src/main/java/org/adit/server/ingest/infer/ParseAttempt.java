package org.adit.server.ingest.infer;

import java.util.BitSet;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.adit.server.ingest.spill.ColumnChunk;

/**
 * One pass over a column's distinct cells with one parser. It collects the values that the parser reads, and counts the
 * rows that it rejects. One thread uses an instance.
 */
final class ParseAttempt {
    /** Up to this many different words among numbers may be a file's own markers for a missing value. */
    static final int FEW_WORDS = 3;

    final CellParser parser;
    final NumberRanker values;
    /** Cells that are neither values nor missing. */
    final Rejects words = new Rejects();

    final Rejects spreadsheetErrors = new Rejects();
    final Rejects codes = new Rejects();

    private final ColumnCells cells;
    private int maxDistinctPerChunk;
    private boolean finite;
    private boolean abandoned;

    /** The rows that were rejected for one reason. */
    final class Rejects {
        private final BitSet entries = new BitSet();
        long rows;
        /** The highest number of different rejected cells in one chunk. */
        int maxDistinctPerChunk;

        String first = "";
        private int firstChunk;
        private int firstRow;

        private void count(int index, ColumnChunk chunk) {
            if (entries.isEmpty()) {
                return;
            }
            maxDistinctPerChunk = Math.max(maxDistinctPerChunk, entries.cardinality());
            if (rows > 0 && entries.cardinality() == chunk.entries()) {
                rows += chunk.rows();
            } else {
                int[] entryOfRow = chunk.entryOfRow();
                for (int row = 0; row < entryOfRow.length; row++) {
                    if (entries.get(entryOfRow[row]) && rows++ == 0) {
                        first = chunk.cells().skip(entryOfRow[row]).findFirst().orElseThrow();
                        firstChunk = index;
                        firstRow = row;
                    }
                }
            }
            entries.clear();
        }

        /** Such as "'x' on line 12". */
        String example() {
            return "'" + Wording.shorten(first) + "' on " + cells.locations().apply(firstChunk, firstRow);
        }

        /** Such as "3 cells, first 'x' on line 12". */
        String summary() {
            return Wording.count(rows, "cell") + (rows == 1 ? ", " : ", first ") + example();
        }
    }

    /**
     * Runs the pass, and fills the keys with the values. Unless {@code mustFinish}, it gives up once too many rows are
     * rejected.
     */
    ParseAttempt(CellParser parser, ColumnCells cells, KeySorter keys, boolean mustFinish) {
        this.parser = parser;
        this.cells = cells;
        this.values = new NumberRanker(keys);
        long rows = cells.rows();
        int firstEntry = 0;
        for (int index = 0; index < cells.chunks().size() && !abandoned; index++) {
            ColumnChunk chunk = cells.chunks().get(index);
            read(chunk, firstEntry);
            firstEntry += chunk.entries();
            words.count(index, chunk);
            spreadsheetErrors.count(index, chunk);
            codes.count(index, chunk);
            abandoned = !mustFinish
                    && words.rows > Math.max(2, words.maxDistinctPerChunk > FEW_WORDS ? rows / 10 : rows * 2 / 3);
        }
    }

    private void read(ColumnChunk chunk, int firstEntry) {
        byte[] text = chunk.text();
        int[] bounds = chunk.bounds();
        int read = 0;
        for (int i = 0; i + 1 < bounds.length; i++) {
            int from = bounds[i];
            int to = bounds[i + 1];
            if (cells.missing().isMissing(text, from, to)) {
                continue;
            }
            CellParser.Kind kind = parser.parse(text, from, to);
            if (kind == CellParser.Kind.WHOLE) {
                values.addWhole(parser.whole(), firstEntry + i);
                finite = true;
                read++;
            } else if (kind == CellParser.Kind.FRACTION) {
                values.addFraction(parser.fraction(), firstEntry + i);
                finite |= Double.isFinite(parser.fraction()) || cells.declared() == ColumnType.NUMBER;
                read++;
            } else if (kind == CellParser.Kind.CODE) {
                codes.entries.set(i);
            } else if (!cells.missing().isMissingAmongNumbers(text, from, to)) {
                (CellKind.isSpreadsheetError(text, from, to) ? spreadsheetErrors : words).entries.set(i);
            }
        }
        maxDistinctPerChunk = Math.max(maxDistinctPerChunk, read);
    }

    /** Whether the pass saw every cell and read at least one; the word "inf" alone makes no number. */
    boolean isPlausible() {
        return !abandoned && finite;
    }

    boolean readAny() {
        return maxDistinctPerChunk > 0;
    }

    /** The highest number of different values in one chunk. */
    int maxDistinctPerChunk() {
        return maxDistinctPerChunk;
    }

    long rejects() {
        return words.rows + codes.rows + spreadsheetErrors.rows;
    }
}
