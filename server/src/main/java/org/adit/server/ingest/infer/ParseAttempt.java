package org.adit.server.ingest.infer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.cell.TimeCellParser;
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

    private static final Pattern LIST_OR_VERSION = Pattern.compile("\\d{1,4}([.,]\\d{1,4}){2,20}");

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
    private final Set<Value> missingNumbers;
    private boolean sawWordWithDigit;
    private boolean sawListOrVersion;
    private boolean lookedForMerged;
    private Optional<MergedCells> merged = Optional.empty();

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
            if (rows == 0) {
                while (!entries.get(chunk.entryOf(firstRow))) {
                    firstRow++;
                }
                first = chunk.cell(chunk.entryOf(firstRow));
                firstChunk = index;
            }
            if (entries.cardinality() == chunk.entries()) {
                rows += chunk.rows();
            } else {
                int[] rowsOfEntry = chunk.rowsOfEntry();
                for (int entry = entries.nextSetBit(0); entry >= 0; entry = entries.nextSetBit(entry + 1)) {
                    rows += rowsOfEntry[entry];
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
        this.missingNumbers =
                parser instanceof NumberCellParser numbers ? cells.missing().numbers(numbers.mark()) : Set.of();
        if (parser instanceof NumberCellParser numbers) {
            numbers.expectUnit(requireNonNullElse(cells.heading().unit(), ""));
        }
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
            if (!missingNumbers.isEmpty() && isMissingNumber(kind)) {
                continue;
            }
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
                if (CellKind.isSpreadsheetError(text, from, to)) {
                    spreadsheetErrors.entries.set(i);
                } else {
                    words.entries.set(i);
                    noteDigits(text, from, to);
                }
            }
        }
        maxDistinctPerChunk = Math.max(maxDistinctPerChunk, read);
    }

    private boolean isMissingNumber(CellParser.Kind kind) {
        return kind == CellParser.Kind.WHOLE
                ? missingNumbers.contains(Value.of(parser.whole()))
                : kind == CellParser.Kind.FRACTION && missingNumbers.contains(Value.of(parser.fraction()));
    }

    private void noteDigits(byte[] text, int from, int to) {
        if ((parser instanceof NumberCellParser || parser instanceof TimeCellParser)
                && ((!sawWordWithDigit && mayHaveDigit(text, from, to))
                        || (!sawListOrVersion && hasOnlyDigitsAndMarks(text, from, to)))) {
            String word = new String(text, from, to - from, UTF_8);
            // The header of a second file may have been pasted in among the rows.
            sawWordWithDigit |= word.chars().anyMatch(Character::isDigit)
                    && !word.equals(cells.heading().name());
            sawListOrVersion |= LIST_OR_VERSION.matcher(word).matches();
        }
    }

    /** Other scripts have digits too. */
    private static boolean mayHaveDigit(byte[] text, int from, int to) {
        int at = from;
        while (at < to && (text[at] > '9' || (text[at] < '0' && text[at] >= 0))) {
            at++;
        }
        return at < to;
    }

    private static boolean hasOnlyDigitsAndMarks(byte[] text, int from, int to) {
        int at = from;
        while (at < to && ((text[at] >= '0' && text[at] <= '9') || text[at] == '.' || text[at] == ',')) {
            at++;
        }
        return at == to;
    }

    /** Whether some cell rules this reading out as a guess, however few the others that do not fit. */
    boolean isVetoed(ReadOptions options) {
        if (codes.rows > 0 || (cells.declared() == ColumnType.TEXT && words.rows > 0)) {
            return true;
        }
        if (parser instanceof NumberCellParser numbers) {
            // Among whole numbers, C5007 or 90+ is a value and no stray word.
            return numbers.mixesUnits()
                    || sawListOrVersion
                    // The 1.10 that would merge with this file's 1.1 may come with the next one.
                    || (cells.namesGoods() && numbers.mayBeLabels())
                    || (sawWordWithDigit && !values.hasFractions())
                    || erasesDifference();
        }
        if (parser instanceof TimeCellParser times) {
            return sawWordWithDigit
                    || times.isDoubtfulIn(cells.heading().name())
                    || (cells.declared() == ColumnType.TEXT && !times.sawOnlyIso())
                    || erasesDifference();
        }
        boolean isAsked = options.dateOrder() != null || options.datePattern() != null;
        return parser instanceof DateCellParser dates
                && !dates.sawOnlyIso()
                && !isAsked
                && (cells.declared() == ColumnType.TEXT || erasesDifference());
    }

    /** Whether two cells that must stay apart would be one value. */
    boolean erasesDifference() {
        return (keepsSpellings() || (parser instanceof NumberCellParser numbers && numbers.mayBeLabels()))
                && merged().isPresent();
    }

    private boolean keepsSpellings() {
        return cells.keepsSpellings()
                || (parser instanceof NumberCellParser numbers
                        && numbers.sawBareExponent()
                        && !numbers.fractionDigits().sawAny());
    }

    /** Two cells that were read as one value. The first call must come while the keys are still this attempt's. */
    Optional<MergedCells> merged() {
        if (!lookedForMerged
                && (keepsSpellings()
                        || (parser instanceof NumberCellParser numbers
                                && (numbers.fractionDigits().mayMerge() || cells.declared() == ColumnType.NUMBER)))) {
            IntFunction<String> cell = cells.cellOfEntry();
            merged = values.findAmongEqual(
                    (one, other) -> MergedCells.of(cell.apply(one), cell.apply(other), keepsSpellings()));
        }
        lookedForMerged = true;
        return merged;
    }

    /** The cells that kept this attempt from being the guess, if any did. */
    Optional<MergedCells> keptApart() {
        return lookedForMerged && erasesDifference() ? merged : Optional.empty();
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
