package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.CellBatch;
import org.adit.server.ingest.spill.ColumnValues;
import org.adit.server.ingest.text.Encodings;

/** Takes cells that lie one after the other in an array, as columnar formats have them, without making a string of any. */
final class PackedText {
    private PackedText() {}

    /**
     * Cell {@code i} runs from {@code offsets[i]} to {@code offsets[i + 1]}. Returns nothing unless all are UTF-8 without a
     * zero byte.
     *
     * @param isText whether the source calls the cells text. If not, a control character shows that they are binary.
     */
    static Optional<ColumnValues> of(byte[] given, int[] offsets, int rows, boolean isText) {
        int end = offsets[rows];
        byte[] bytes =
                given.length < end + ByteScanner.PADDING ? Arrays.copyOf(given, end + ByteScanner.PADDING) : given;
        boolean ascii = ByteScanner.findZeroOrNonAscii(bytes, offsets[0], end) == end;
        if (!isText && IntStream.range(offsets[0], end).anyMatch(at -> bytes[at] >= 0 && bytes[at] < ' ')) {
            return Optional.empty();
        }
        int[] bounds = new int[2 * rows];
        for (int row = 0; row < rows; row++) {
            int from = offsets[row];
            int to = offsets[row + 1];
            requireWithinLimit(to - from);
            if (!ascii && !isCleanUtf8(bytes, from, to)) {
                return Optional.empty();
            }
            bounds[2 * row] = from;
            bounds[2 * row + 1] = to;
            if (from < to && (bytes[from] <= ' ' || bytes[to - 1] <= ' ')) {
                ByteScanner.trim(bytes, bounds, row);
            }
        }
        return Optional.of(new ColumnValues.Texts(CellBatch.ofColumn(bytes, bounds, rows, ascii)));
    }

    private static boolean isCleanUtf8(byte[] bytes, int from, int to) {
        for (int at = ByteScanner.findZeroOrNonAscii(bytes, from, to); at < to; ) {
            int length = Encodings.utf8Length(bytes, at, to);
            if (length == 0) {
                return false;
            }
            at = ByteScanner.findZeroOrNonAscii(bytes, at + length, to);
        }
        return true;
    }

    static boolean isUtf8(byte[] cell) {
        return Arrays.equals(new String(cell, UTF_8).getBytes(UTF_8), cell);
    }

    static void requireWithinLimit(int cellBytes) {
        if (cellBytes > Limits.MAX_RECORD_BYTES) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a cell has more than " + (Limits.MAX_RECORD_BYTES >> 20)
                            + " MB, which is the limit; shorten it, or leave its column out of the file");
        }
    }
}
