package org.adit.server.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;

/**
 * Finds the cells of a chunk by RFC 4180, as trimmed ranges of its bytes. Quoted cells are unescaped in place. Blank
 * lines are skipped. One thread uses an instance.
 */
final class Tokenizer {
    private final byte separator;
    private byte[] bytes = new byte[0];
    private int end;
    private int position;
    private int lines;
    /** The start and the end of each cell, row by row. */
    private int[] bounds = new int[1024];

    private int cells;

    Tokenizer(byte separator) {
        this.separator = separator;
    }

    static boolean isBlank(byte b, byte separator) {
        return (b == ' ' || b == '\t') && b != separator;
    }

    void start(Chunk chunk) throws MalformedText {
        bytes = chunk.bytes;
        end = chunk.length;
        position = 0;
        lines = 0;
        cells = 0;
        // The limit may have cut the last character in two.
        int invalid = Utf8.findInvalid(bytes, 0, end);
        if (invalid < (chunk.overlong ? end - 3 : end)) {
            throw new MalformedText(
                    ErrorCode.BAD_INPUT,
                    Bytes.countLines(bytes, 0, invalid),
                    Bytes.find(bytes, 0, end, (byte) 0) < end
                            ? "holds binary data; save the table as CSV text, or name its encoding, such as --encoding utf-16le"
                            : "is not UTF-8; name the file's encoding, such as --encoding windows-1252");
        }
        if (chunk.overlong) {
            throw new MalformedText(
                    ErrorCode.LIMIT,
                    0,
                    "starts a record of more than " + (Limits.MAX_RECORD_BYTES >> 20)
                            + " MB, which is the limit; look there for a quote that is never closed");
        }
    }

    /** Reads the next record as text, or nothing at the end of the chunk, and forgets its cells. */
    List<String> readStrings() throws MalformedText {
        List<String> strings = new ArrayList<>();
        int count = skipBlankLines() ? readRecord() : 0;
        if (count > Limits.MAX_COLUMNS) {
            throw new MalformedText(
                    ErrorCode.LIMIT,
                    Math.max(0, lines - 1),
                    "has " + Wording.count(count, "column") + ", and the limit is "
                            + Wording.count(Limits.MAX_COLUMNS, "column") + "; leave some out of the file");
        }
        for (int cell = 0; cell < count; cell++) {
            strings.add(new String(bytes, start(cell), end(cell) - start(cell), UTF_8));
        }
        cells = 0;
        return strings;
    }

    /** Reads the rest of the chunk and returns the number of rows. */
    int readRows(int columns) throws MalformedText {
        while (skipBlankLines()) {
            int linesBefore = lines;
            int count = readRecord();
            if (count != columns) {
                throw new MalformedText(
                        ErrorCode.BAD_INPUT,
                        linesBefore,
                        "has " + Wording.count(count, "cell") + ", but the header has " + columns + " (separated by "
                                + Separators.describe(separator) + "); "
                                + (count > columns
                                        ? "put double quotes around a cell that contains the separator"
                                        : "add the missing cells, even if they are empty")
                                + ", or name another --separator");
            }
        }
        return cells / columns;
    }

    /** The line ends passed so far. */
    int lines() {
        return lines;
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

    private boolean skipBlankLines() {
        for (skipBlanks(); position < end && Bytes.isLineEnd(bytes[position]); skipBlanks()) {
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
        int first = cells;
        while (true) {
            skipBlanks();
            if (position < end && bytes[position] == '"') {
                readQuoted();
            } else {
                int from = position;
                position = Bytes.findCellEnd(bytes, from, end, separator);
                addCell(from, position);
            }
            if (position == end) {
                return cells - first;
            }
            if (bytes[position] != separator) {
                passLineEnd();
                return cells - first;
            }
            position++;
        }
    }

    private void readQuoted() throws MalformedText {
        int linesBefore = lines;
        int from = ++position;
        int to = from;
        while (true) {
            int stop = Bytes.findCellEnd(bytes, position, end, (byte) '"');
            if (stop == end) {
                throw new MalformedText(
                        ErrorCode.BAD_INPUT,
                        linesBefore,
                        "opens a quote that is never closed; close it, or write a quote inside a cell as two quotes");
            }
            boolean isQuote = bytes[stop] == '"';
            boolean closes = isQuote && (stop + 1 == end || bytes[stop + 1] != '"');
            if (!isQuote && !(bytes[stop] == '\r' && stop + 1 < end && bytes[stop + 1] == '\n')) {
                lines++;
            }
            int kept = stop - position + (closes ? 0 : 1);
            if (to != position) {
                System.arraycopy(bytes, position, bytes, to, kept);
            }
            to += kept;
            position = stop + (isQuote && !closes ? 2 : 1);
            if (closes) {
                break;
            }
        }
        skipBlanks();
        if (position < end && bytes[position] != separator && !Bytes.isLineEnd(bytes[position])) {
            throw new MalformedText(
                    ErrorCode.BAD_INPUT,
                    linesBefore,
                    "opens a quote that does not close at the end of its cell; close it, or write a quote inside a cell as two quotes");
        }
        addCell(from, to);
    }

    private void addCell(int from, int to) {
        if (2 * cells == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        // As signed bytes, both white space and the bytes of a no-break space are at most a space.
        if (from < to && (bytes[from] <= ' ' || bytes[to - 1] <= ' ')) {
            for (int width; from < to && (width = spaceWidth(from, from + 1 < to ? from : -1)) > 0; ) {
                from += width;
            }
            for (int width; from < to && (width = spaceWidth(to - 1, to - 2 >= from ? to - 2 : -1)) > 0; ) {
                to -= width;
            }
        }
        bounds[2 * cells] = from;
        bounds[2 * cells + 1] = to;
        cells++;
    }

    /** 1 for white space at {@code single}, 2 for a no-break space at {@code pair} unless that is -1, else 0. */
    private int spaceWidth(int single, int pair) {
        if (bytes[single] == ' ' || (bytes[single] >= '\t' && bytes[single] <= '\r')) {
            return 1;
        }
        return pair >= 0 && bytes[pair] == (byte) 0xc2 && bytes[pair + 1] == (byte) 0xa0 ? 2 : 0;
    }
}
