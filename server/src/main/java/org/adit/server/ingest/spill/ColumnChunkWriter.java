package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.adit.protocol.FormulaGuard;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.cell.ByteScanner;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Turns a batch of rows into one {@link ColumnChunk} for each column. A hash table finds each column's distinct cells.
 * Text stays text, so the column's type can wait until the whole source has been seen. One thread uses an instance.
 */
public final class ColumnChunkWriter {
    private static final long HASH_MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final int CACHED_SLOTS = 1 << 17;

    private ByteBuffer output = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    /** An open-addressed table of entry numbers plus one. */
    private int[] slots = new int[0];

    private int[] entryOfRow = new int[0];
    private int[] entryStarts = new int[0];
    private int[] entryLengths = new int[0];
    private long[] entryPrefixes = new long[0];
    /** The entries that are spilled in another form than they were written. */
    private final Int2ObjectHashMap<byte[]> rewritten = new Int2ObjectHashMap<>();

    /** Returns the chunks of all columns, one after the other. {@code offsets} receives where each starts. */
    ByteBuffer write(CellBatch cells, int[] offsets) {
        int rows = cells.rows();
        prepare(rows);
        for (int column = 0; column < offsets.length; column++) {
            offsets[column] = output.position();
            int entries = findEntries(cells, rows, column, offsets.length);
            normalize(cells, entries);
            append(cells.bytes(), rows, entries);
        }
        return output.flip();
    }

    private void prepare(int rows) {
        if (entryOfRow.length <= rows) {
            int capacity = rows + rows / 8 + 1;
            slots = new int[tableSize(capacity)];
            entryOfRow = new int[capacity];
            entryStarts = new int[capacity];
            entryLengths = new int[capacity];
            entryPrefixes = new long[capacity];
        }
        output.clear();
    }

    /** Returns the chunk of a typed column, unless it has no value. */
    Optional<ByteBuffer> write(ColumnValues.Typed column, int rows) {
        prepare(rows);
        int entries = findValues(column, rows);
        if (entries == 1) {
            return Optional.empty();
        }
        boolean widens = column.form == ValueForm.FLOAT;
        reserve(Integer.BYTES + Long.BYTES * entries + ColumnChunk.width(entries) * rows);
        output.putInt(ColumnChunk.header(widens ? ValueForm.DOUBLE : column.form, entries))
                .putLong(0);
        for (int entry = 1; entry < entries; entry++) {
            output.putLong(widens ? ValueForm.widen(entryPrefixes[entry]) : entryPrefixes[entry]);
        }
        appendRows(output.position(), rows, entries);
        return Optional.of(output.flip());
    }

    /** Numbers the distinct values from 1, and keeps each as its entry's prefix. */
    private int findValues(ColumnValues.Typed column, int rows) {
        int mask = tableSize(rows) - 1;
        int shift = Long.numberOfLeadingZeros(mask);
        Arrays.fill(slots, 0, mask + 1, 0);
        int entries = 1;
        for (int row = 0; row < rows; row++) {
            int entry = 0;
            if (column.isPresent(row)) {
                long value = column.values[row];
                int slot = (int) (((value ^ (value >>> 32)) * HASH_MULTIPLIER) >>> shift);
                while ((entry = slots[slot]) > 0 && entryPrefixes[entry] != value) {
                    slot = (slot + 1) & mask;
                }
                if (entry == 0) {
                    entry = entries++;
                    slots[slot] = entry;
                    entryPrefixes[entry] = value;
                }
            }
            entryOfRow[row] = entry;
        }
        return entries;
    }

    /**
     * The table is kept very sparse as long as it fits a core's cache, because each collision is a mispredicted branch.
     */
    private static int tableSize(int rows) {
        int power = Integer.highestOneBit(rows);
        return Math.max(4 * power, Math.min(16 * power, CACHED_SLOTS));
    }

    private int findEntries(CellBatch cells, int rows, int column, int columns) {
        byte[] bytes = cells.bytes();
        int mask = tableSize(rows) - 1;
        int shift = Long.numberOfLeadingZeros(mask);
        Arrays.fill(slots, 0, mask + 1, 0);
        int entries = 0;
        for (int row = 0, cell = column; row < rows; row++, cell += columns) {
            int start = cells.start(cell);
            int length = cells.end(cell) - start;
            long prefix = ByteScanner.prefix(bytes, start, length);
            int slot = (int) (hash(bytes, start, length, prefix) >>> shift);
            int entry;
            while ((entry = slots[slot] - 1) >= 0 && !matches(entry, bytes, start, length, prefix)) {
                slot = (slot + 1) & mask;
            }
            if (entry < 0) {
                entry = entries++;
                slots[slot] = entries;
                entryStarts[entry] = start;
                entryLengths[entry] = length;
                entryPrefixes[entry] = prefix;
            }
            entryOfRow[row] = entry;
        }
        return entries;
    }

    private static long hash(byte[] bytes, int start, int length, long prefix) {
        long hash = prefix * HASH_MULTIPLIER;
        // Most cells end within two words, and so never pay for setting up the loop.
        if (length > Long.BYTES) {
            hash = mix(hash, ByteScanner.prefix(bytes, start + Long.BYTES, length - Long.BYTES));
        }
        for (int at = 2 * Long.BYTES; at < length; at += Long.BYTES) {
            hash = mix(hash, ByteScanner.prefix(bytes, start + at, length - at));
        }
        return (hash ^ (hash >>> 32)) * HASH_MULTIPLIER;
    }

    private static long mix(long hash, long word) {
        return (Long.rotateLeft(hash, 29) ^ word) * HASH_MULTIPLIER;
    }

    private boolean matches(int entry, byte[] bytes, int start, int length, long prefix) {
        // Text holds no zero byte, so a prefix that is not full is the whole cell.
        if (entryPrefixes[entry] != prefix || length < Long.BYTES) {
            return entryPrefixes[entry] == prefix;
        }
        int known = entryStarts[entry];
        return Arrays.equals(bytes, start, start + length, bytes, known, known + entryLengths[entry]);
    }

    /** Removes formula guards from the entries, and composes their Unicode characters. */
    private void normalize(CellBatch cells, int entries) {
        byte[] bytes = cells.bytes();
        rewritten.clear();
        for (int entry = 0; entry < entries; entry++) {
            if (cells.mayBeGuarded()
                    && bytes[entryStarts[entry]] == '\''
                    && FormulaGuard.isGuarded(text(bytes, entry))) {
                entryStarts[entry]++;
                entryLengths[entry]--;
            }
            if (!cells.isAscii() && mayCompose(bytes, entry)) {
                byte[] composed = Spelling.composed(text(bytes, entry)).getBytes(UTF_8);
                rewritten.put(entry, composed);
                entryLengths[entry] = composed.length;
            }
        }
    }

    private String text(byte[] bytes, int entry) {
        return new String(bytes, entryStarts[entry], entryLengths[entry], UTF_8);
    }

    /** Nothing below U+0300, whose first byte is 0xCC, has another normal form or combines with what precedes it. */
    private boolean mayCompose(byte[] bytes, int entry) {
        int end = entryStarts[entry] + entryLengths[entry];
        for (int at = ByteScanner.findZeroOrNonAscii(bytes, entryStarts[entry], end); at < end; at++) {
            if ((bytes[at] & 0xff) >= 0xcc) {
                return true;
            }
        }
        return false;
    }

    private void append(byte[] bytes, int rows, int entries) {
        int textBytes = 0;
        for (int entry = 0; entry < entries; entry++) {
            textBytes += entryLengths[entry];
        }
        int width = ColumnChunk.width(entries);
        reserve(Integer.BYTES * (entries + 1) + textBytes + width * rows + 2 * Long.BYTES);
        output.putInt(entries);
        byte[] target = output.array();
        int endsFrom = output.position();
        int textFrom = endsFrom + Integer.BYTES * entries;
        int at = textFrom;
        for (int entry = 0; entry < entries; entry++) {
            byte[] other = rewritten.isEmpty() ? null : rewritten.get(entry);
            int length = entryLengths[entry];
            if (other == null && length <= 2 * Long.BYTES && entryStarts[entry] + 2 * Long.BYTES <= bytes.length) {
                // Copying two words is cheaper than a call to arraycopy. The next entry overwrites the surplus.
                ByteScanner.putWord(target, at, ByteScanner.word(bytes, entryStarts[entry]));
                ByteScanner.putWord(target, at + Long.BYTES, ByteScanner.word(bytes, entryStarts[entry] + Long.BYTES));
            } else {
                System.arraycopy(
                        other == null ? bytes : other, other == null ? entryStarts[entry] : 0, target, at, length);
            }
            at += length;
            output.putInt(endsFrom + Integer.BYTES * entry, at - textFrom);
        }
        appendRows(at, rows, entries);
    }

    private void appendRows(int from, int rows, int entries) {
        byte[] target = output.array();
        int at = from;
        for (int plane = 0; plane < ColumnChunk.width(entries); plane++, at += rows) {
            for (int row = 0; row < rows; row++) {
                target[at + row] = (byte) (entryOfRow[row] >>> (plane * Byte.SIZE));
            }
        }
        output.position(at);
    }

    private void reserve(int bytes) {
        if (output.remaining() < bytes) {
            output = ByteBuffer.allocate((output.position() + bytes) * 3 / 2)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(output.flip());
        }
    }
}
