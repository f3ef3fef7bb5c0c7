package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.SpilledFile;

/**
 * Turns a chunk into valid UTF-8 without zero bytes, and records what had to be changed. Each byte that is not part of
 * a UTF-8 character is read as Windows-1252, so the outcome does not depend on where chunks end.
 *
 * @param linesBeforeLegacy the lines before the first such byte, or -1
 * @param hadUtf8 whether there was a UTF-8 character beyond ASCII
 * @param hadPadding whether zero bytes between cells were dropped
 */
record EncodingRepair(int linesBeforeLegacy, boolean hadUtf8, boolean hadPadding) {
    static final String BINARY =
            "holds binary data; save the table as CSV text, or name its encoding, such as --encoding utf-16le";

    private static final int MAX_STRAY_ZEROS = 2;
    private static final Charset LEGACY = Charset.forName("windows-1252");

    boolean isAscii() {
        return linesBeforeLegacy < 0 && !hadUtf8;
    }

    /**
     * Repairs the chunk in place. If {@code strict}, as when the user has named the encoding, invalid UTF-8 is a fault.
     */
    static EncodingRepair of(TextChunk chunk, byte separator, boolean strict) throws MalformedText {
        byte[] bytes = chunk.bytes;
        int end = chunk.length;
        int linesBeforeLegacy = -1;
        boolean hadUtf8 = false;
        boolean hadPadding = false;
        ByteArrayOutputStream recoded = new ByteArrayOutputStream(0);
        int copied = 0;
        for (int at = ByteScanner.findZeroOrNonAscii(bytes, 0, end);
                at < end;
                at = ByteScanner.findZeroOrNonAscii(bytes, at, end)) {
            int length = Encodings.utf8Length(bytes, at, end);
            if (length > 0) {
                hadUtf8 = true;
                at += length;
            } else if (bytes[at] == 0) {
                at = blankPadding(bytes, at, end, separator);
                hadPadding = true;
            } else if (strict) {
                throw new MalformedText(
                        ErrorCode.BAD_INPUT,
                        ByteScanner.countLines(bytes, 0, at),
                        "is not UTF-8; name the file's encoding, such as --encoding windows-1252");
            } else {
                linesBeforeLegacy = linesBeforeLegacy < 0 ? ByteScanner.countLines(bytes, 0, at) : linesBeforeLegacy;
                recoded.write(bytes, copied, at - copied);
                recoded.writeBytes(Legacy.AS_UTF8.get(bytes[at] & 0x7f));
                copied = ++at;
            }
        }
        if (linesBeforeLegacy >= 0) {
            recoded.write(bytes, copied, end - copied);
            chunk.length = recoded.size();
            chunk.reserve(chunk.length);
            System.arraycopy(recoded.toByteArray(), 0, chunk.bytes, 0, chunk.length);
        }
        return new EncodingRepair(linesBeforeLegacy, hadUtf8, hadPadding);
    }

    /**
     * Replaces a run of zero bytes with spaces. Fixed-width exports pad the end of a cell with zeros, and concatenated
     * files can have a C string's terminator at the start of a line. A zero anywhere else means binary data.
     */
    private static int blankPadding(byte[] bytes, int from, int end, byte separator) throws MalformedText {
        int to = from;
        while (to < end && bytes[to] == 0) {
            to++;
        }
        boolean startsLine = (from == 0 || ByteScanner.isLineEnd(bytes[from - 1])) && to - from <= MAX_STRAY_ZEROS;
        if (!startsLine
                && to < end
                && bytes[to] != separator
                && bytes[to] != '"'
                && !ByteScanner.isLineEnd(bytes[to])) {
            throw new MalformedText(ErrorCode.BAD_INPUT, ByteScanner.countLines(bytes, 0, from), BINARY);
        }
        Arrays.fill(bytes, from, to, (byte) ' ');
        return to;
    }

    /**
     * Combines the repairs of the file so far with those of the next chunk, which has {@code linesBetween} lines before
     * it.
     */
    EncodingRepair then(EncodingRepair later, long linesBetween) {
        int legacy = linesBeforeLegacy >= 0 || later.linesBeforeLegacy < 0
                ? linesBeforeLegacy
                : (int) Math.min(Integer.MAX_VALUE - 1, linesBetween + later.linesBeforeLegacy);
        return new EncodingRepair(legacy, hadUtf8 || later.hadUtf8, hadPadding || later.hadPadding);
    }

    static EncodingRepair none() {
        return new EncodingRepair(-1, false, false);
    }

    /** Records the encoding of the whole file, and warns of its repairs. */
    void report(SpilledFile file, Charset opened) {
        file.detected(
                "encoding",
                (linesBeforeLegacy >= 0 && !hadUtf8 ? LEGACY : opened).name().toLowerCase(Locale.ROOT));
        if (linesBeforeLegacy >= 0) {
            file.warn("line " + (linesBeforeLegacy + 1) + " is not UTF-8, so "
                    + (hadUtf8
                            ? "such bytes are read as Windows-1252 and the rest as UTF-8"
                            : "the file is read as Windows-1252")
                    + "; if letters look wrong, name its --encoding");
        }
        if (hadPadding) {
            file.warn(
                    "dropped zero bytes at the end of cells or the start of lines; if they are no padding, the file is damaged");
        }
    }

    /** Made only when a file needs it. */
    private static final class Legacy {
        /** The five bytes that the code page leaves open stand for themselves, as on Windows. */
        static final List<byte[]> AS_UTF8 = IntStream.range(0x80, 0x100)
                .mapToObj(code -> new String(new byte[] {(byte) code}, LEGACY)
                        .replace('\ufffd', (char) code)
                        .getBytes(UTF_8))
                .toList();
    }
}
