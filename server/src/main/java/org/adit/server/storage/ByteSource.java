package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;

/** Bytes that are made as they are written. They are asked for in order, from multiples of eight. */
public interface ByteSource {
    void read(long from, byte[] target, int at, int length);

    static ByteSource of(MemorySegment bytes) {
        return (from, target, at, length) -> MemorySegment.copy(bytes, JAVA_BYTE, from, target, at, length);
    }

    /** Fills the target with the first bytes. */
    default void copyTo(MemorySegment target) {
        byte[] buffer = new byte[(int) Math.min(1 << 16, target.byteSize())];
        for (long from = 0; from < target.byteSize(); from += buffer.length) {
            int length = (int) Math.min(buffer.length, target.byteSize() - from);
            read(from, buffer, 0, length);
            MemorySegment.copy(buffer, 0, target, JAVA_BYTE, from, length);
        }
    }
}
