package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * The tail of a binary association table: one unsigned code of 1, 2 or 4 bytes a row. The head is the row number and
 * is not stored. Zeros pad the data to a multiple of 64 rows, so that kernels can read whole words.
 */
public record Codes(MemorySegment data, int width, int rows) {
    public Codes {
        if (data.byteSize() != bytesFor(width, rows)) {
            throw new IllegalArgumentException(data.byteSize() + " bytes for " + rows + " codes of width " + width);
        }
    }

    public static Codes allocate(int width, int rows, Scratch scratch) {
        return new Codes(scratch.allocate(bytesFor(width, rows)), width, rows);
    }

    static long bytesFor(int width, int rows) {
        return ((rows + 63L) & ~63L) * width;
    }

    public int get(int row) {
        return switch (width) {
            case 1 -> data.get(JAVA_BYTE, row) & 0xff;
            case 2 -> data.getAtIndex(JAVA_CHAR_UNALIGNED, row);
            default -> data.getAtIndex(JAVA_INT_UNALIGNED, row);
        };
    }

    public void set(int row, int code) {
        switch (width) {
            case 1 -> data.set(JAVA_BYTE, row, (byte) code);
            case 2 -> data.setAtIndex(JAVA_CHAR_UNALIGNED, row, (char) code);
            default -> data.setAtIndex(JAVA_INT_UNALIGNED, row, code);
        }
    }

    /** Copies the codes of {@code count} rows into the start of an array. */
    public void read(int firstRow, int[] codes, int count) {
        long offset = (long) firstRow * width;
        if (width == Integer.BYTES) {
            MemorySegment.copy(data, JAVA_INT_UNALIGNED, offset, codes, 0, count);
        } else if (width == Character.BYTES) {
            char[] chars = data.asSlice(offset, (long) count * width).toArray(JAVA_CHAR_UNALIGNED);
            for (int i = 0; i < count; i++) {
                codes[i] = chars[i];
            }
        } else {
            byte[] bytes = data.asSlice(offset, count).toArray(JAVA_BYTE);
            for (int i = 0; i < count; i++) {
                codes[i] = bytes[i] & 0xff;
            }
        }
    }

    public void write(int firstRow, int[] codes, int count) {
        long offset = (long) firstRow * width;
        if (width == Integer.BYTES) {
            MemorySegment.copy(codes, 0, data, JAVA_INT_UNALIGNED, offset, count);
        } else if (width == Character.BYTES) {
            char[] chars = new char[count];
            for (int i = 0; i < count; i++) {
                chars[i] = (char) codes[i];
            }
            MemorySegment.copy(chars, 0, data, JAVA_CHAR_UNALIGNED, offset, count);
        } else {
            byte[] bytes = new byte[count];
            for (int i = 0; i < count; i++) {
                bytes[i] = (byte) codes[i];
            }
            MemorySegment.copy(bytes, 0, data, JAVA_BYTE, offset, count);
        }
    }

    /** The address of a row, for a kernel. */
    public long address(int row) {
        if (!data.scope().isAlive()) {
            throw new IllegalStateException("the table is closed");
        }
        return data.address() + (long) Objects.checkIndex(row, rows) * width;
    }
}
