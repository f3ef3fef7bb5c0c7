package org.adit.server.kernel;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.agrona.UnsafeApi;

/**
 * Single numbers in off-heap memory or in a byte array. A {@code MemorySegment} or a {@code VarHandle} is as fast once
 * the JIT has finished, but their long chains of calls make a cold load take up to three times as long. Bounds are
 * checked; the segment must stay open.
 */
public final class Memory {
    private static final long BYTE_ARRAY_BASE = UnsafeApi.arrayBaseOffset(byte[].class);

    private final long address;
    private final long size;

    public Memory(MemorySegment segment) {
        if (!segment.isNative()) {
            throw new IllegalArgumentException("not off the heap");
        }
        this.address = segment.address();
        this.size = segment.byteSize();
    }

    public long size() {
        return size;
    }

    long at(long offset, long bytes) {
        // In this form the JIT makes it one comparison.
        return address + Objects.checkIndex(offset, size - bytes + 1);
    }

    public byte getByte(long offset) {
        return UnsafeApi.getByte(at(offset, Byte.BYTES));
    }

    public void putByte(long offset, byte value) {
        UnsafeApi.putByte(at(offset, Byte.BYTES), value);
    }

    public int getInt(long offset) {
        return UnsafeApi.getInt(at(offset, Integer.BYTES));
    }

    public void putInt(long offset, int value) {
        UnsafeApi.putInt(at(offset, Integer.BYTES), value);
    }

    public long getLong(long offset) {
        return UnsafeApi.getLong(at(offset, Long.BYTES));
    }

    public static long getLong(byte[] bytes, int index) {
        return UnsafeApi.getLong(bytes, wordAt(bytes, index));
    }

    public void putLong(long offset, long value) {
        UnsafeApi.putLong(at(offset, Long.BYTES), value);
    }

    public static void putLong(byte[] bytes, int index, long value) {
        UnsafeApi.putLong(bytes, wordAt(bytes, index), value);
    }

    private static long wordAt(byte[] bytes, int index) {
        return BYTE_ARRAY_BASE + Objects.checkIndex(index, bytes.length - Long.BYTES + 1);
    }

    public void copyTo(long offset, byte[] target, int index, int length) {
        Objects.checkFromIndexSize(index, length, target.length);
        UnsafeApi.copyMemory(null, at(offset, length), target, BYTE_ARRAY_BASE + index, length);
    }

    /** Copies a range to the same place in other memory. */
    public void copyTo(Memory target, long offset, long length) {
        Objects.checkFromIndexSize(offset, length, size);
        UnsafeApi.copyMemory(at(offset, length), target.at(offset, length), length);
    }
}
