package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.ingest.cell.ByteScanner;

/**
 * The cells of one column in one row group, as they lie in the {@link Spill}. Each distinct cell is stored once, as an
 * <em>entry</em>, and each row holds the number of its entry. Parsing and sorting then work on entries and not on rows.
 *
 * <pre>
 * int          n, the number of entries
 * int[n]       where each entry's text ends, counted from the start of the text
 * byte[]       the text of all entries, as UTF-8
 * byte[rows]   the lowest byte of each row's entry number, if n > 1
 * byte[rows]   its second byte, if n > 256
 * byte[rows]   its third byte, if n > 65,536
 * </pre>
 *
 * <p>Integers are little-endian and unaligned. A chunk with one entry stores nothing for its rows, so it can stand for
 * any number of them. Any thread may read.
 */
public record ColumnChunk(MemorySegment spill, long offset, int rows) {
    static int width(int entries) {
        return entries == 1 ? 0 : entries <= 1 << 8 ? 1 : entries <= 1 << 16 ? 2 : 3;
    }

    public int entries() {
        return spill.get(JAVA_INT_UNALIGNED, offset);
    }

    /** Where the text of the entries starts in the spill. */
    public long textOffset() {
        return offset + Integer.BYTES * (entries() + 1L);
    }

    public int textBytes() {
        return spill.get(JAVA_INT_UNALIGNED, textOffset() - Integer.BYTES);
    }

    /** Entry {@code i} is the text from {@code bounds[i]} to {@code bounds[i + 1]}. */
    public int[] bounds() {
        int[] bounds = new int[entries() + 1];
        MemorySegment.copy(spill, JAVA_INT_UNALIGNED, offset + Integer.BYTES, bounds, 1, entries());
        return bounds;
    }

    public byte[] text() {
        byte[] text = new byte[textBytes() + ByteScanner.PADDING];
        MemorySegment.copy(spill, JAVA_BYTE, textOffset(), text, 0, textBytes());
        return text;
    }

    /** The text of each entry. It makes a string of each, so it is meant for samples and messages. */
    public Stream<String> cells() {
        byte[] text = text();
        int[] bounds = bounds();
        return IntStream.range(0, entries())
                .mapToObj(i -> new String(text, bounds[i], bounds[i + 1] - bounds[i], UTF_8));
    }

    public int[] entryOfRow() {
        int[] entryOfRow = new int[rows];
        byte[] bytes = new byte[rows];
        for (int plane = 0; plane < width(entries()); plane++) {
            MemorySegment.copy(spill, JAVA_BYTE, textOffset() + textBytes() + (long) plane * rows, bytes, 0, rows);
            for (int row = 0; row < rows; row++) {
                entryOfRow[row] |= (bytes[row] & 0xff) << (plane * Byte.SIZE);
            }
        }
        return entryOfRow;
    }
}
