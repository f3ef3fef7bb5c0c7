package org.adit.server.ingest.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.adit.protocol.Limits;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.ByteScanner;

/**
 * Cuts a stream of delimited text into chunks of whole records, which threads can parse independently.
 *
 * <p>A line end inside a quoted cell does not end a record, and whether a byte is inside quotes depends on all bytes
 * before it. So finding the cut is sequential. It is kept cheap by jumping from quote to quote and never looking for
 * cells: the chunk ends after the last line end outside quotes. The bytes after that are carried over to the start of
 * the next chunk. The rules for quotes must be those of {@link CsvTokenizer}.
 *
 * <p>If a chunk holds no whole record, its size doubles until it does. Past {@link Limits#MAX_RECORD_BYTES} it is
 * marked as overlong, and reading ends. For {@code --skip-last}, the last lines of each chunk are carried over too,
 * because the file may end after them.
 *
 * <p>Any thread may call.
 */
final class ChunkReader {
    /** The end of each chunk is carried over, so that notes below the table lie in the last chunk with some rows above them. */
    private static final int FOOTER_BYTES = 1 << 14;

    private final InputStream input;
    private final byte separator;
    private final int skipLast;
    private final boolean hasQuotes;
    private byte[] carried;
    private int chunks;
    private boolean ended;

    /** Continues a stream of which {@code head} has been read already, and leaves out its last lines. */
    ChunkReader(byte[] head, InputStream input, byte separator, ReadOptions options) {
        this.skipLast = options.skipLast();
        this.hasQuotes = options.quotes() != ReadOptions.Quotes.NONE;
        this.carried = head;
        this.input = input;
        this.separator = separator;
    }

    /** Fills the chunk with about this many bytes, or returns false at the end of the input. */
    synchronized boolean read(TextChunk chunk, int size) throws IOException {
        if (ended) {
            return false;
        }
        int filled = carried.length;
        chunk.reserve(filled);
        System.arraycopy(carried, 0, chunk.bytes, 0, filled);
        chunk.overlong = false;
        chunk.length = 0;
        for (int capacity = Math.max(size, filled + 1); chunk.length == 0 && !ended; capacity *= 2) {
            capacity = Math.min(capacity, Math.max(filled, Limits.MAX_RECORD_BYTES) + 1);
            chunk.reserve(capacity);
            filled += input.readNBytes(chunk.bytes, filled, capacity - filled);
            chunk.length = filled < capacity ? 0 : cut(chunk.bytes, filled);
            chunk.overlong = chunk.length == 0 && filled > Limits.MAX_RECORD_BYTES;
            ended = filled < capacity || chunk.overlong;
        }
        chunk.length = ended ? startOfLastLines(chunk.bytes, filled, skipLast) : chunk.length;
        carried = Arrays.copyOfRange(chunk.bytes, chunk.length, filled);
        chunk.number = chunks++;
        chunk.isLast = ended;
        return true;
    }

    private int cut(byte[] bytes, int filled) {
        int end = startOfLastLines(bytes, filled, skipLast);
        int early = skipLast == 0 && end > 4 * FOOTER_BYTES ? endOfLastRecord(bytes, end - FOOTER_BYTES) : 0;
        return early > 0 ? early : endOfLastRecord(bytes, end);
    }

    /** Makes every later read return false. */
    synchronized void stop() {
        ended = true;
    }

    /** Where the last lines start, not counting those that have only spaces and separators. */
    static int startOfLastLines(byte[] bytes, int end, int lines) {
        int at = end;
        for (int left = lines; left > 0; left--) {
            while (at > 0 && " \t\r\n,;|".indexOf(bytes[at - 1]) >= 0) {
                at--;
            }
            while (at > 0 && !ByteScanner.isLineEnd(bytes[at - 1])) {
                at--;
            }
        }
        return at;
    }

    private int endOfLastRecord(byte[] bytes, int filled) {
        // A CR in the last place may be half of a CRLF.
        int end = filled > 0 && bytes[filled - 1] == '\r' && (skipLast == 0 || bytes[filled] == '\n')
                ? filled - 1
                : filled;
        int recordEnd = 0;
        for (int from = 0; from < end; ) {
            int quote = ByteScanner.find(bytes, from, end, (byte) '"');
            for (int at = quote - 1; at >= from; at--) {
                if (ByteScanner.isLineEnd(bytes[at])) {
                    recordEnd = at + 1;
                    break;
                }
            }
            from = quote < end && hasQuotes && opensCell(bytes, quote)
                    ? afterClosingQuote(bytes, quote, end)
                    : quote + 1;
        }
        return recordEnd;
    }

    /** A quote in the middle of a cell, as in {@code 5" disk}, is an ordinary character. */
    private boolean opensCell(byte[] bytes, int quote) {
        int at = quote - 1;
        while (at >= 0 && CsvTokenizer.isBlank(bytes[at], separator)) {
            at--;
        }
        return at < 0 || bytes[at] == separator || ByteScanner.isLineEnd(bytes[at]);
    }

    private static int afterClosingQuote(byte[] bytes, int opening, int end) {
        int at = ByteScanner.find(bytes, opening + 1, end, (byte) '"') + 1;
        while (at < end && bytes[at] == '"') {
            at = ByteScanner.find(bytes, at + 1, end, (byte) '"') + 1;
        }
        return at;
    }
}
