package org.adit.server.ingest.infer;

import java.util.BitSet;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.adit.server.ingest.spill.ColumnChunk;

/** One pass over a column's distinct cells with one parser: the values that it reads, and the cells that it cannot. */
final class ParseAttempt {
    /** So few different words among numbers may be a file's own markers for a missing value. */
    static final int FEW_WORDS = 3;

    final CellParser parser;
    final NumberRanker values;
    /** Cells that are neither values nor missing. */
    final Misfits words = new Misfits();

    final Misfits spreadsheetErrors = new Misfits();
    final Misfits codes = new Misfits();

    private final ColumnCells cells;
    private int mostValues;
    private boolean finite;
    private boolean abandoned;

    /** The rows of one kind that were not read. */
    final class Misfits {
        private final BitSet entries = new BitSet();
        long rows;
        /** The most different ones in one piece. */
        int variety;

        String first = "";
        private int firstPiece;
        private int firstRow;

        private void count(int index, ColumnChunk piece) {
            if (entries.isEmpty()) {
                return;
            }
            variety = Math.max(variety, entries.cardinality());
            if (rows > 0 && entries.cardinality() == piece.entries()) {
                rows += piece.rows();
            } else {
                int[] entryOfRow = piece.entryOfRow();
                for (int row = 0; row < entryOfRow.length; row++) {
                    if (entries.get(entryOfRow[row]) && rows++ == 0) {
                        first = piece.cells().skip(entryOfRow[row]).findFirst().orElseThrow();
                        firstPiece = index;
                        firstRow = row;
                    }
                }
            }
            entries.clear();
        }

        /** Such as "'x' on line 12". */
        String example() {
            return "'" + Wording.shorten(first) + "' on " + cells.places().apply(firstPiece, firstRow);
        }

        /** Such as "3 cells, first 'x' on line 12". */
        String summary() {
            return Wording.count(rows, "cell") + (rows == 1 ? ", " : ", first ") + example();
        }
    }

    /** Fills the keys with the values. Unless it must go on, it stops once the column is plainly something else. */
    ParseAttempt(CellParser parser, ColumnCells cells, KeySorter keys, boolean mustFinish) {
        this.parser = parser;
        this.cells = cells;
        this.values = new NumberRanker(keys);
        long rows = cells.rows();
        int firstEntry = 0;
        for (int index = 0; index < cells.pieces().size() && !abandoned; index++) {
            ColumnChunk piece = cells.pieces().get(index);
            read(piece, firstEntry);
            firstEntry += piece.entries();
            words.count(index, piece);
            spreadsheetErrors.count(index, piece);
            codes.count(index, piece);
            abandoned = !mustFinish && words.rows > Math.max(2, words.variety > FEW_WORDS ? rows / 10 : rows * 2 / 3);
        }
    }

    private void read(ColumnChunk piece, int firstEntry) {
        byte[] text = piece.text();
        int[] bounds = piece.bounds();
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
        mostValues = Math.max(mostValues, read);
    }

    /** Whether the pass saw every cell and read at least one; the word "inf" alone makes no number. */
    boolean isPlausible() {
        return !abandoned && finite;
    }

    boolean readAny() {
        return mostValues > 0;
    }

    /** The most different values in one piece. */
    int variety() {
        return mostValues;
    }

    long misfits() {
        return words.rows + codes.rows + spreadsheetErrors.rows;
    }
}
