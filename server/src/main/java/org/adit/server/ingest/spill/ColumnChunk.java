package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.kernel.EntryKernel;
import org.adit.server.kernel.Memory;

/**
 * The cells of one column in one row group, as they lie in the {@link Spill}. Each distinct cell is stored once, as an
 * <em>entry</em>, and each row holds the number of its entry. Parsing and sorting then work on entries and not on rows.
 *
 * <pre>
 * int          n, the number of entries
 * int[n]       where each entry's text ends, counted from the start of the text
 * byte[]       the text of all entries, as UTF-8
 * byte[]       each row's entry number, in the fewest bytes that hold n - 1
 * </pre>
 *
 * <p>A chunk from a typed source has {@code long[n]} in place of the ends and the text, and its {@link ValueForm} in the
 * top four bits of n. Its entry 0 stands for the missing values.
 *
 * <p>Integers that lie close together are <em>packed</em>, which the next bit of n says. Such a chunk has only its lowest
 * value, as a {@code long}. That is entry 1, and each integer up to the highest is an entry, whether a row has it or not.
 *
 * <p>Integers are little-endian and unaligned. A chunk with one entry stores nothing for its rows, so it can stand for
 * any number of them. Any thread may read.
 */
public record ColumnChunk(MemorySegment spill, long offset, int rows) {
    static final int MAX_ENTRIES = 1 << 24;

    private static final int FORM_SHIFT = 28;
    private static final int PACKED = 1 << 27;

    private static final ValueForm[] FORMS = ValueForm.values();

    static int width(int entries) {
        return entries == 1 ? 0 : entries <= 1 << 8 ? 1 : entries <= 1 << 16 ? 2 : 3;
    }

    Memory memory() {
        return new Memory(spill);
    }

    public int entries() {
        return memory().getInt(offset) & (PACKED - 1);
    }

    public ValueForm form() {
        return FORMS[memory().getInt(offset) >>> FORM_SHIFT];
    }

    public boolean isTyped() {
        return form() != ValueForm.TEXT;
    }

    public boolean isPacked() {
        return (memory().getInt(offset) & PACKED) != 0;
    }

    /** The lowest value of a packed chunk. */
    long lowest() {
        return memory().getLong(offset + Integer.BYTES);
    }

    /** An entry of a typed chunk, from 1. */
    long value(int entry) {
        return isPacked() ? lowest() + entry - 1 : memory().getLong(textOffset() + (long) entry * Long.BYTES);
    }

    /** Whether every row is empty. */
    public boolean isEmpty() {
        return entries() == 1 && textBytes() == 0;
    }

    /** The entries of a typed chunk that is not packed. */
    public long[] values() {
        return spill.asSlice(textOffset(), textBytes()).toArray(JAVA_LONG_UNALIGNED);
    }

    /** Where the text of the entries starts in the spill. */
    public long textOffset() {
        return offset + Integer.BYTES * (isTyped() ? 1 : entries() + 1L);
    }

    public int textBytes() {
        return isTyped() ? (isPacked() ? 1 : entries()) * Long.BYTES : memory().getInt(textOffset() - Integer.BYTES);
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
        return (isPacked() ? IntStream.of(entryOfRow()).distinct() : IntStream.range(0, entries()))
                .mapToObj(this::cell);
    }

    public String cell(int entry) {
        if (isTyped()) {
            return entry == 0 ? "" : form().spell(value(entry));
        }
        long ends = offset + (long) entry * Integer.BYTES;
        int from = entry == 0 ? 0 : memory().getInt(ends);
        int to = memory().getInt(ends + Integer.BYTES);
        return new String(spill.asSlice(textOffset() + from, to - from).toArray(JAVA_BYTE), UTF_8);
    }

    public int entryOf(int row) {
        int entry = 0;
        for (int at = width() - 1; at >= 0; at--) {
            entry = (entry << Byte.SIZE) | (memory().getByte(rowsOffset() + (long) row * width() + at) & 0xff);
        }
        return entry;
    }

    /** The number of rows that have each entry. */
    public int[] rowsOfEntry() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment counts = arena.allocate(JAVA_INT, entries());
            new EntryKernel().count(memory(), rowsOffset(), width(), rows, new Memory(counts), 0);
            return counts.toArray(JAVA_INT);
        }
    }

    public int[] entryOfRow() {
        int width = width();
        byte[] bytes = new byte[width * rows + ByteScanner.PADDING];
        MemorySegment.copy(spill, JAVA_BYTE, rowsOffset(), bytes, 0, width * rows);
        int[] entryOfRow = new int[rows];
        for (int row = 0; row < rows; row++) {
            entryOfRow[row] = (int) ByteScanner.prefix(bytes, row * width, width);
        }
        return entryOfRow;
    }

    /** The bytes of each row's entry number. */
    int width() {
        return width(entries());
    }

    long rowsOffset() {
        return textOffset() + textBytes();
    }

    long rowBytes() {
        return (long) width() * rows;
    }

    /** All that the chunk takes in the spill. */
    public long bytes() {
        return rowsOffset() + rowBytes() - offset;
    }

    @SuppressWarnings("EnumOrdinal") // A spill does not outlive the process that wrote it.
    static int header(ValueForm form, boolean isPacked, int entries) {
        return (form.ordinal() << FORM_SHIFT) | (isPacked ? PACKED : 0) | entries;
    }
}
