package org.adit.server.ingest.text;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.spill.SpilledFile;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a row that does not have one cell for each column is padded, skipped or an error, and counts such
 * rows for the warnings. Each chunk has an instance of its own, and these are added up at the end.
 */
final class RaggedRows {
    final int columns;

    /** The rows that hold only separators, which are left out. */
    long emptyRows;

    private final int cellsInUse;
    private final ReadOptions.BadRows badRows;
    private final byte separator;
    /** For each number of cells that short rows had, the first such row. */
    private final Map<Integer, MalformedText> padded = new TreeMap<>();

    private @Nullable MalformedText firstSkipped;
    private long skipped;
    private long comments;
    private long linesBeforePossibleComment = -1;
    private long linesBeforeComment;

    /** A row may end early, as Excel's do, as long as it has the {@code cellsInUse}. */
    RaggedRows(int columns, int cellsInUse, ReadOptions.BadRows badRows, byte separator) {
        this.columns = columns;
        this.cellsInUse = Math.min(columns, cellsInUse);
        this.badRows = badRows;
        this.separator = separator;
    }

    RaggedRows emptyCopy() {
        return new RaggedRows(columns, cellsInUse, badRows, separator);
    }

    /** Whether to keep a row of {@code count} cells of which the last with text is number {@code used}. */
    boolean admits(int count, int used, int linesBefore) throws MalformedText {
        if (count >= columns && used <= columns) {
            return true;
        }
        if (pads(count)) {
            padded.computeIfAbsent(count, cells -> wrongWidth(cells, linesBefore));
            return true;
        }
        reject(() -> wrongWidth(count, linesBefore));
        return false;
    }

    boolean pads(int count) {
        return count < columns && (count >= cellsInUse || badRows == ReadOptions.BadRows.FILL);
    }

    void addComment(int linesBefore) {
        linesBeforeComment = comments++ == 0 ? linesBefore : linesBeforeComment;
    }

    /** Notes a row that starts like a comment, but has a cell for each column and so is kept. */
    void addPossibleComment(long linesBefore) {
        linesBeforePossibleComment = linesBeforePossibleComment < 0 ? linesBefore : linesBeforePossibleComment;
    }

    void reject(Supplier<MalformedText> fault) throws MalformedText {
        if (badRows != ReadOptions.BadRows.SKIP) {
            throw fault.get();
        }
        if (skipped++ == 0) {
            firstSkipped = fault.get();
        }
    }

    private MalformedText wrongWidth(int count, int linesBefore) {
        return new MalformedText(
                ErrorCode.BAD_INPUT,
                linesBefore,
                "has " + Wording.count(count, "cell") + ", but the header has " + columns + " (separated by "
                        + Separators.describe(separator) + "); "
                        + (count > columns
                                ? "put double quotes around a cell that contains the separator"
                                : "add the missing cells")
                        + ", name another --separator or the lines to --skip, or give --bad-rows skip"
                        + (count > columns ? "" : " or fill")
                        + "; if each line is a basket, give --input-format baskets");
    }

    /** Adds a later chunk's rows to those of the file so far. */
    void add(RaggedRows later, long linesBetween) {
        later.padded.forEach((count, fault) -> padded.computeIfAbsent(count, absent -> fault.after(linesBetween)));
        firstSkipped = firstSkipped == null && later.firstSkipped != null
                ? later.firstSkipped.after(linesBetween)
                : firstSkipped;
        skipped += later.skipped;
        linesBeforeComment = comments == 0 ? later.linesBeforeComment + linesBetween : linesBeforeComment;
        comments += later.comments;
        if (later.linesBeforePossibleComment >= 0) {
            addPossibleComment(later.linesBeforePossibleComment + linesBetween);
        }
        emptyRows += later.emptyRows;
    }

    /**
     * Warns or fails, after the last row. Only then is it known whether the columns that short rows lack have a value
     * in any row.
     */
    void report(SpilledFile file) {
        Comparator<MalformedText> byLine = Comparator.comparingLong(MalformedText::line);
        Optional<MalformedText> wrongWidth = firstShortOf(file::isFilled, byLine);
        if (wrongWidth.isPresent() && badRows == ReadOptions.BadRows.FAIL) {
            throw wrongWidth.get().inFile(file.name(), 0);
        }
        firstShortOf(
                        column -> file.isFilled(column)
                                || !file.headings().get(column).name().isEmpty(),
                        byLine)
                .ifPresent(fault -> file.warn("rows that end early, first on line " + fault.line()
                        + ", get missing values in the last columns"));
        if (comments > 0) {
            file.warn("skipped " + Wording.count(comments, "line") + " of comments with # between the rows, first line "
                    + (linesBeforeComment + 1));
        }
        if (linesBeforePossibleComment >= 0) {
            file.warn(
                    "line " + (linesBeforePossibleComment + 1)
                            + " starts with # but has a cell for each column, so it is read as data; if it is a comment, remove it");
        }
        if (emptyRows > 0) {
            file.detected("empty_rows", emptyRows);
        }
        if (firstSkipped != null) {
            file.detected("bad_rows", skipped);
            file.warn("skipped " + Wording.count(skipped, "bad row") + "; the first, line " + firstSkipped.line() + ", "
                    + firstSkipped.problem());
        }
    }

    /** The first row that lacks a cell for one of these columns. */
    private Optional<MalformedText> firstShortOf(IntPredicate wanted, Comparator<MalformedText> order) {
        return padded.entrySet().stream()
                .filter(entry -> IntStream.range(entry.getKey(), columns).anyMatch(wanted))
                .map(Map.Entry::getValue)
                .min(order);
    }
}
