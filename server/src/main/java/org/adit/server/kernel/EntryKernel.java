package org.adit.server.kernel;

import java.util.Objects;
import org.agrona.UnsafeApi;

/**
 * Reads rows that each hold the number of an entry in a table, in 0 to 4 bytes.
 *
 * <p>One loop serves all widths: it reads four bytes and masks the surplus, and it writes four bytes of which the next
 * row overwrites the surplus. A load starts cold, and few small loops are compiled soonest. Bounds are checked. One
 * thread uses an instance.
 */
public final class EntryKernel {
    /** The most rows of one call. */
    public static final int MAX_ROWS = 4096;

    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);

    private final byte[] numbers = new byte[MAX_ROWS * Integer.BYTES];
    private final byte[] results = new byte[MAX_ROWS * Integer.BYTES];
    private int width;
    private int rows;

    /** Takes the rows for {@link #lookUp}. */
    public void load(Memory source, long offset, int bytesPerRow, int count) {
        width = Objects.checkIndex(bytesPerRow, Integer.BYTES + 1);
        rows = Objects.checkIndex(count, MAX_ROWS + 1);
        source.copyTo(offset, numbers, 0, width * rows);
    }

    /** Adds any number of rows to the ints of their entries. The rows' entry 0 is the table's entry {@code first}. */
    public void count(Memory source, long offset, int bytesPerRow, int count, Memory table, int first) {
        for (long done = 0; done < count; done += MAX_ROWS) {
            load(source, offset + done * bytesPerRow, bytesPerRow, (int) Math.min(MAX_ROWS, count - done));
            count(table, first);
        }
    }

    private void count(Memory table, int first) {
        long start = table.at((long) first * Integer.BYTES, Integer.BYTES);
        int entries = (int) (table.size() / Integer.BYTES) - first;
        byte[] source = numbers;
        int step = width;
        int mask = mask();
        long from = BYTE_ARRAY;
        for (int left = rows; left > 0; left--, from += step) {
            long at = start + (long) Objects.checkIndex(UnsafeApi.getInt(source, from) & mask, entries) * Integer.BYTES;
            UnsafeApi.putInt(at, UnsafeApi.getInt(at) + 1);
        }
    }

    /**
     * Writes the first {@code resultWidth} bytes of each row's entry. The table has {@code tableWidth} bytes for each
     * entry, and at least four from the start of the last.
     */
    public void lookUp(Memory table, int tableWidth, int first, int resultWidth, byte[] target, int at) {
        long start = table.at((long) first * tableWidth, Integer.BYTES);
        int entries = (int) ((table.size() - Integer.BYTES) / tableWidth) + 1 - first;
        Objects.checkIndex(resultWidth, Integer.BYTES + 1);
        byte[] source = numbers;
        byte[] found = results;
        int step = width;
        int mask = mask();
        long from = BYTE_ARRAY;
        long to = BYTE_ARRAY;
        for (int left = rows; left > 0; left--, from += step, to += resultWidth) {
            long entry = Objects.checkIndex(UnsafeApi.getInt(source, from) & mask, entries);
            UnsafeApi.putInt(found, to, UnsafeApi.getInt(start + entry * tableWidth));
        }
        System.arraycopy(found, 0, target, at, rows * resultWidth);
    }

    private int mask() {
        return (int) ((1L << (width * Byte.SIZE)) - 1);
    }
}
