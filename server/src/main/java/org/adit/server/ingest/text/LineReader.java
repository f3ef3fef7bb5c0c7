package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.adit.protocol.Limits;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.SpilledFile;
import org.jspecify.annotations.Nullable;

/** Reads a text one line at a time, with the same repairs of its encoding as delimited text gets. */
public final class LineReader {
    private final TextInput text;
    private final InputStream input;
    private final SpilledFile file;
    private final TextChunk line = new TextChunk();
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private EncodingRepair repairs = EncodingRepair.none();
    private long number;
    private boolean afterReturn;

    public LineReader(TextInput text, SpilledFile file) {
        this.text = text;
        this.input = text.bytes();
        this.file = file;
    }

    /** The next line without its end, or null after the last. */
    public @Nullable String next() throws IOException {
        line.length = 0;
        int next = read();
        next = afterReturn && next == '\n' ? read() : next;
        if (next < 0) {
            repairs.report(file, text.encoding());
            return null;
        }
        for (; next >= 0 && !ByteScanner.isLineEnd((byte) next); next = read()) {
            if (line.length == Limits.MAX_RECORD_BYTES) {
                throw RowWriter.tooLong(file, number + 1);
            }
            if (line.length + ByteScanner.PADDING == line.bytes.length) {
                line.reserve(2 * line.length + 1);
            }
            line.bytes[line.length++] = (byte) next;
        }
        afterReturn = next == '\r';
        try {
            repairs = repairs.then(EncodingRepair.of(line, (byte) ',', text.isNamed()), number);
        } catch (MalformedText fault) {
            throw fault.inFile(text.name(), number);
        }
        number++;
        return new String(line.bytes, 0, line.length, UTF_8);
    }

    private int read() throws IOException {
        if (position == limit) {
            position = 0;
            limit = input.readNBytes(buffer, 0, buffer.length);
        }
        return position < limit ? buffer[position++] & 0xff : -1;
    }

    /** The number of the last line, from 1. */
    public long number() {
        return number;
    }
}
