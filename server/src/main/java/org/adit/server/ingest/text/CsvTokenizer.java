package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.ByteScanner;
import org.jspecify.annotations.Nullable;

/**
 * Splits a chunk of delimited text into cells, without making a string or a copy of any.
 *
 * <p>A cell is a range of the chunk's bytes. Cell {@code i} runs from {@code bounds[2 * i]} to just before {@code
 * bounds[2 * i + 1]}, and cells are numbered row by row. The end of a cell is found eight bytes at a time. Doubled
 * quotes are unescaped in place, so a chunk can be read only once.
 *
 * <p>The grammar is RFC 4180, relaxed for the files that people have:
 *
 * <ul>
 *   <li>A line ends with LF, CRLF or CR.
 *   <li>White space around a cell is dropped, no-break spaces included.
 *   <li>A quote opens a quoted cell only at the start of a cell. Elsewhere, as in {@code 5" disk}, it is an ordinary
 *       character.
 * </ul>
 *
 * <p>{@link CsvRows} makes a table of the records. Line numbers count from the start of the chunk. One thread uses an instance.
 */
final class CsvTokenizer {
    private final byte separator;
    private byte[] bytes = new byte[0];
    private int end;
    private int position;
    private int lines;
    /** The start and the end of each cell, row by row. */
    private int[] bounds = new int[1024];

    private int cells;
    /** The first cell of the record that is being read. */
    private int firstCell;

    private int firstLine;
    private boolean quoted;
    /** The lines before the first cell of this record that has text after its closing quote, or -1. */
    private int misquoted;

    private final boolean hasQuotes;
    private int maxCells = Limits.MAX_COLUMNS;
    private int recordStart;
    private boolean dropsBareNa;

    /** Takes the numbers of the quoted cells, while a record is read as strings. */
    private @Nullable BitSet quotedCells;

    CsvTokenizer(byte separator, ReadOptions options) {
        this.separator = separator;
        this.hasQuotes = options.quotes() != ReadOptions.Quotes.NONE;
    }

    /** Makes an NA outside quotes an empty cell, for a file in which all text is quoted. */
    void dropBareNa() {
        dropsBareNa = true;
    }

    static boolean isBlank(byte b, byte separator) {
        return (b == ' ' || b == '\t') && b != separator;
    }

    void start(TextChunk chunk) {
        bytes = chunk.bytes;
        end = chunk.length;
        position = 0;
        lines = 0;
    }

    static MalformedText overlong() {
        return new MalformedText(
                ErrorCode.LIMIT,
                0,
                "starts a record of more than " + (Limits.MAX_RECORD_BYTES >> 20)
                        + " MB, which is the limit for a cell and for a row; look there for a quote that is never closed");
    }

    private MalformedText tooWide() {
        return new MalformedText(
                ErrorCode.LIMIT,
                firstLine,
                "has too many columns: the limit is " + Wording.count(Limits.MAX_COLUMNS, "column")
                        + "; leave some out of the file");
    }

    /** The fault of a record that {@link #isMisquoted}. */
    MalformedText misquoted() {
        return new MalformedText(
                ErrorCode.BAD_INPUT,
                misquoted,
                "opens a quote that does not close at the end of its cell; close it, write a quote inside a cell as two quotes, or give --quotes backslash or none");
    }

    /** Reads the record that starts here as text, and marks its quoted cells. After a fault, the position is on the line of the fault. */
    List<String> readStrings(BitSet quotes) throws MalformedText {
        cells = 0;
        quotedCells = quotes;
        int count;
        try {
            count = readRecord();
        } finally {
            quotedCells = null;
        }
        if (count > Limits.MAX_COLUMNS) {
            throw tooWide();
        }
        if (misquoted >= 0) {
            position--;
            lines -= ByteScanner.isLineEnd(bytes[position]) ? 1 : 0;
            throw misquoted();
        }
        List<String> strings = new ArrayList<>();
        for (int cell = 0; cell < count; cell++) {
            strings.add(new String(bytes, bounds[2 * cell], bounds[2 * cell + 1] - bounds[2 * cell], UTF_8));
        }
        return strings;
    }

    /** Reads the record that starts here, however many cells it has, and returns their number. */
    int readCells() throws MalformedText {
        cells = 0;
        maxCells = Integer.MAX_VALUE;
        int count = readRecord();
        if (misquoted >= 0) {
            throw misquoted();
        }
        return count;
    }

    /** The start and the end of each cell that has been read. */
    int[] bounds() {
        return bounds;
    }

    boolean startsComment() {
        return bytes[position] == '#';
    }

    /** Whether the line is a comment with a space after its #, or the fence of a block of Markdown. */
    boolean startsRemark() {
        return (bytes[position] == '#' && position + 1 < end && bytes[position + 1] == ' ')
                || (bytes[position] == '`'
                        && position + 2 < end
                        && bytes[position + 1] == '`'
                        && bytes[position + 2] == '`');
    }

    void skipLine() {
        while (position < end && !ByteScanner.isLineEnd(bytes[position])) {
            position++;
        }
        if (position < end) {
            passLineEnd();
        }
    }

    /** Reads the record that starts here into the cells from this one on, and returns their number. */
    int readRecordAt(int cell) throws MalformedText {
        cells = cell;
        return readRecord();
    }

    /** Adds empty cells to the last record until it has so many. */
    void pad(int count) throws MalformedText {
        while (cells < firstCell + count) {
            addCell(0, 0);
        }
    }

    /** Whether this cell of the last record is empty. */
    boolean isEmpty(int cell) {
        return bounds[2 * (firstCell + cell)] == bounds[2 * (firstCell + cell) + 1];
    }

    /** Whether the last record has text after a closing quote. */
    boolean isMisquoted() {
        return misquoted >= 0;
    }

    /** Whether any cell of the last record is in quotes. */
    boolean isQuoted() {
        return quoted;
    }

    /** The first cell of the last record, if that starts with a # outside quotes. */
    @Nullable
    String hashedCell() {
        return bytes[recordStart] == '#'
                ? new String(bytes, recordStart, bounds[2 * firstCell + 1] - recordStart, UTF_8)
                : null;
    }

    /** The line ends before the last record. */
    int firstLine() {
        return firstLine;
    }

    byte[] bytes() {
        return bytes;
    }

    int position() {
        return position;
    }

    /** The line ends passed so far. */
    int lines() {
        return lines;
    }

    /** Returns whether a record follows. */
    boolean skipBlankLines() {
        for (skipBlanks(); position < end && ByteScanner.isLineEnd(bytes[position]); skipBlanks()) {
            passLineEnd();
        }
        return position < end;
    }

    private void skipBlanks() {
        while (position < end && isBlank(bytes[position], separator)) {
            position++;
        }
    }

    private void passLineEnd() {
        position += bytes[position] == '\r' && position + 1 < end && bytes[position + 1] == '\n' ? 2 : 1;
        lines++;
    }

    private int readRecord() throws MalformedText {
        firstCell = cells;
        recordStart = position;
        firstLine = lines;
        quoted = false;
        misquoted = -1;
        while (true) {
            skipBlanks();
            if (position < end && bytes[position] == '"' && hasQuotes) {
                readQuoted();
            } else {
                int from = position;
                position = ByteScanner.findCellEnd(bytes, from, end, separator);
                boolean isNa = dropsBareNa && position - from == 2 && bytes[from] == 'N' && bytes[from + 1] == 'A';
                // As with "", a row of only such cells is still a row.
                quoted |= isNa;
                addCell(from, isNa ? from : position);
            }
            if (position == end) {
                return cells - firstCell;
            }
            if (bytes[position] != separator) {
                passLineEnd();
                return cells - firstCell;
            }
            position++;
        }
    }

    private void readQuoted() throws MalformedText {
        int from = ++position;
        int linesInside = 0;
        int escapes = 0;
        int to = ByteScanner.findCellEnd(bytes, from, end, (byte) '"');
        while (to < end && (bytes[to] != '"' || (to + 1 < end && bytes[to + 1] == '"'))) {
            boolean isQuote = bytes[to] == '"';
            escapes += isQuote ? 1 : 0;
            linesInside += isQuote || (bytes[to] == '\r' && to + 1 < end && bytes[to + 1] == '\n') ? 0 : 1;
            to = ByteScanner.findCellEnd(bytes, to + (isQuote ? 2 : 1), end, (byte) '"');
        }
        if (to == end) {
            throw new MalformedText(
                    ErrorCode.BAD_INPUT,
                    lines,
                    "opens a quote that is never closed; close it, write a quote inside a cell as two quotes, or give --quotes backslash or none");
        }
        position = to + 1;
        skipBlanks();
        if (position < end && bytes[position] != separator && !ByteScanner.isLineEnd(bytes[position])) {
            misquoted = misquoted < 0 ? lines : misquoted;
            position = ByteScanner.findCellEnd(bytes, position, end, separator);
        }
        lines += linesInside;
        if (quotedCells != null) {
            quotedCells.set(cells);
        }
        quoted = true;
        addCell(from, escapes == 0 ? to : unescape(from, to));
    }

    /** Makes each two quotes one, and returns the new end. */
    private int unescape(int from, int to) {
        int kept = from;
        for (int at = from; at < to; at += bytes[at] == '"' ? 2 : 1) {
            bytes[kept++] = bytes[at];
        }
        return kept;
    }

    private void addCell(int from, int to) throws MalformedText {
        if (2 * cells == bounds.length) {
            if (cells - firstCell > maxCells) {
                throw tooWide();
            }
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * cells] = from;
        bounds[2 * cells + 1] = to;
        // One test finds the cells that may need trimming: as signed bytes, white space and both bytes of a no-break
        // space are at most 32.
        if (from < to && (bytes[from] <= ' ' || bytes[to - 1] <= ' ')) {
            ByteScanner.trim(bytes, bounds, cells);
        }
        cells++;
    }
}
