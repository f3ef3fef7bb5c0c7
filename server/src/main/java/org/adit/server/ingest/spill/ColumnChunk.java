package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.storage.Scratch;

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
 * <p>A chunk from a typed source has {@code long[n]} in place of the ends and the text, and its {@link ValueForm} in the
 * top four bits of n. Its entry 0 stands for the missing values.
 *
 * <p>Integers are little-endian and unaligned. A chunk with one entry stores nothing for its rows, so it can stand for
 * any number of them. Any thread may read.
 */
public record ColumnChunk(MemorySegment spill, long offset, int rows) {
    static final int FORM_SHIFT = 28;

    private static final ValueForm[] FORMS = ValueForm.values();

    static int width(int entries) {
        return entries == 1 ? 0 : entries <= 1 << 8 ? 1 : entries <= 1 << 16 ? 2 : 3;
    }

    public int entries() {
        return spill.get(JAVA_INT_UNALIGNED, offset) & ((1 << FORM_SHIFT) - 1);
    }

    public ValueForm form() {
        return FORMS[spill.get(JAVA_INT_UNALIGNED, offset) >>> FORM_SHIFT];
    }

    public boolean isTyped() {
        return form() != ValueForm.TEXT;
    }

    /** Whether every row is empty. */
    public boolean isEmpty() {
        return entries() == 1 && textBytes() == 0;
    }

    /** The entries of a typed chunk. */
    public long[] values() {
        return spill.asSlice(textOffset(), textBytes()).toArray(JAVA_LONG_UNALIGNED);
    }

    /** Where the text of the entries starts in the spill. */
    public long textOffset() {
        return offset + Integer.BYTES * (isTyped() ? 1 : entries() + 1L);
    }

    public int textBytes() {
        return isTyped() ? entries() * Long.BYTES : spill.get(JAVA_INT_UNALIGNED, textOffset() - Integer.BYTES);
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
        return IntStream.range(0, entries()).mapToObj(this::cell);
    }

    public String cell(int entry) {
        if (isTyped()) {
            return entry == 0
                    ? ""
                    : form().spell(spill.get(JAVA_LONG_UNALIGNED, textOffset() + (long) entry * Long.BYTES));
        }
        long ends = offset + (long) entry * Integer.BYTES;
        int from = entry == 0 ? 0 : spill.get(JAVA_INT_UNALIGNED, ends);
        int to = spill.get(JAVA_INT_UNALIGNED, ends + Integer.BYTES);
        return new String(spill.asSlice(textOffset() + from, to - from).toArray(JAVA_BYTE), UTF_8);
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

    /** Copies a column's chunks into the scratch, with all values spelled as text. */
    public static List<ColumnChunk> asText(List<ColumnChunk> chunks, Scratch scratch) {
        MemorySegment copy = scratch.allocate(ByteScanner.PADDING
                + chunks.stream().mapToLong(ColumnChunk::maxBytesAsText).sum());
        List<ColumnChunk> copies = new ArrayList<>();
        long position = 0;
        for (ColumnChunk chunk : chunks) {
            copies.add(new ColumnChunk(copy, position, chunk.rows));
            copy.set(JAVA_INT_UNALIGNED, position, chunk.entries());
            long text = position + Integer.BYTES * (chunk.entries() + 1L);
            int end = 0;
            for (int entry = 0; entry < chunk.entries(); entry++) {
                byte[] cell = chunk.cell(entry).getBytes(UTF_8);
                MemorySegment.copy(cell, 0, copy, JAVA_BYTE, text + end, cell.length);
                end += cell.length;
                copy.set(JAVA_INT_UNALIGNED, position + Integer.BYTES * (entry + 1L), end);
            }
            MemorySegment.copy(chunk.spill, chunk.textOffset() + chunk.textBytes(), copy, text + end, chunk.rowBytes());
            position = text + end + chunk.rowBytes();
        }
        return copies;
    }

    private long maxBytesAsText() {
        return Integer.BYTES * (entries() + 1L)
                + (isTyped() ? (long) ValueForm.MAX_SPELLED_BYTES * entries() : textBytes())
                + rowBytes();
    }

    private long rowBytes() {
        return (long) width(entries()) * rows;
    }

    @SuppressWarnings("EnumOrdinal") // A spill does not outlive the process that wrote it.
    static int header(ValueForm form, int entries) {
        return (form.ordinal() << FORM_SHIFT) | entries;
    }
}
