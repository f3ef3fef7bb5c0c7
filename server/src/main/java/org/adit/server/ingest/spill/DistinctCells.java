package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.adit.protocol.FormulaGuard;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.cell.ByteScanner;
import org.agrona.collections.Int2ObjectHashMap;

/** Numbers the distinct cells of one column of a batch, with a hash table. One thread uses an instance. */
final class DistinctCells {
    private static final long HASH_MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final int CACHED_SLOTS = 1 << 17;

    /** Rows for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int BATCH = 256;

    /** An open-addressed table of entry numbers, which for text are one too high. It is empty between columns. */
    private int[] slots = new int[0];

    private int[] entrySlots = new int[0];
    private int[] entryStarts = new int[0];
    private int[] entryLengths = new int[0];

    /** A typed value, or the first eight bytes of a text. */
    private long[] entryPrefixes = new long[0];

    private int entries;

    /** The entries that are spilled in another form than they were written. */
    private final Int2ObjectHashMap<byte[]> rewritten = new Int2ObjectHashMap<>();

    /** The table is kept very sparse as long as it fits a core's cache, because each collision is a mispredicted branch. */
    private void prepare(int rows) {
        if (entrySlots.length <= rows) {
            int capacity = rows + rows / 8 + 1;
            int power = Integer.highestOneBit(capacity);
            slots = new int[Math.max(4 * power, Math.min(16 * power, CACHED_SLOTS))];
            entrySlots = new int[capacity];
            entryStarts = new int[capacity];
            entryLengths = new int[capacity];
            entryPrefixes = new long[capacity];
        }
    }

    private void emptySlots() {
        for (int entry = 0; entry < entries; entry++) {
            slots[entrySlots[entry]] = 0;
        }
    }

    /** Gives each row its entry, which is 0 if it has no value, and returns the number of entries. */
    int number(ColumnValues.Typed column, int rows, int[] entryOfRow) {
        prepare(rows);
        entries = 1;
        for (int from = 0; from < rows; from += BATCH) {
            findValues(column, from, Math.min(rows, from + BATCH), entryOfRow);
        }
        emptySlots();
        return entries;
    }

    private void findValues(ColumnValues.Typed column, int from, int to, int[] entryOfRow) {
        int mask = slots.length - 1;
        int shift = Long.numberOfLeadingZeros(mask);
        for (int row = from; row < to; row++) {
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
                    entrySlots[entry] = slot;
                    entryPrefixes[entry] = value;
                }
            }
            entryOfRow[row] = entry;
        }
    }

    long value(int entry) {
        return entryPrefixes[entry];
    }

    /** Gives each row its entry, and returns the number of entries. */
    int number(CellBatch cells, int column, int[] entryOfRow) {
        prepare(cells.rows());
        entries = 0;
        for (int from = 0; from < cells.rows(); from += BATCH) {
            findTexts(cells, column, from, Math.min(cells.rows(), from + BATCH), entryOfRow);
        }
        emptySlots();
        normalize(cells);
        return entries;
    }

    private void findTexts(CellBatch cells, int column, int from, int to, int[] entryOfRow) {
        byte[] bytes = cells.bytes();
        int columns = cells.columns();
        int mask = slots.length - 1;
        int shift = Long.numberOfLeadingZeros(mask);
        for (int row = from, cell = from * columns + column; row < to; row++, cell += columns) {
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
                entrySlots[entry] = slot;
                entryStarts[entry] = start;
                entryLengths[entry] = length;
                entryPrefixes[entry] = prefix;
            }
            entryOfRow[row] = entry;
        }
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
        if (entryLengths[entry] != length) {
            return false;
        }
        // The last word may overlap the one before it.
        int known = entryStarts[entry];
        long difference = ByteScanner.word(bytes, start + length - Long.BYTES)
                ^ ByteScanner.word(bytes, known + length - Long.BYTES);
        for (int at = Long.BYTES; at < length - Long.BYTES; at += Long.BYTES) {
            difference |= ByteScanner.word(bytes, start + at) ^ ByteScanner.word(bytes, known + at);
        }
        return difference == 0;
    }

    /** Removes formula guards from the entries, and composes their Unicode characters. */
    private void normalize(CellBatch cells) {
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

    /** Returns the entry of the empty cell. It is added if no cell was empty. */
    int emptyEntry() {
        for (int entry = 0; entry < entries; entry++) {
            if (entryLengths[entry] == 0) {
                return entry;
            }
        }
        entryStarts[entries] = 0;
        entryLengths[entries] = 0;
        return entries++;
    }

    int textBytes() {
        int textBytes = 0;
        for (int entry = 0; entry < entries; entry++) {
            textBytes += entryLengths[entry];
        }
        return textBytes;
    }

    /** Writes where each entry's text ends, then the text, and returns its end. The target has room for two more words. */
    int appendTexts(byte[] bytes, byte[] target, int endsFrom) {
        int textFrom = endsFrom + Integer.BYTES * entries;
        for (int entry = 0, end = 0; entry < entries; entry++) {
            end += entryLengths[entry];
            ByteScanner.putWord(target, endsFrom + Integer.BYTES * entry, end);
        }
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
        }
        return at;
    }
}
