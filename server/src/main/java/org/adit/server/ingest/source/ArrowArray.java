package org.adit.server.ingest.source;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Objects;

/**
 * One column of an Arrow batch, or a part of a nested one.
 *
 * @param buffers in the format's order. The first has a bit for each value that is present, and is empty if all are
 */
record ArrowArray(long length, List<MemorySegment> buffers, List<ArrowArray> children) {
    boolean isPresent(long index) {
        Objects.checkIndex(index, length);
        // The type without values has no buffers.
        return !buffers.isEmpty() && (buffers.getFirst().byteSize() == 0 || bit(0, index));
    }

    boolean bit(int buffer, long index) {
        return ((buffers.get(buffer).get(ValueLayout.JAVA_BYTE, index >>> 3) >> (index & 7)) & 1) != 0;
    }

    /** An entry of the second buffer, which holds the values or the offsets. */
    long integer(long index, int bits, boolean isSigned) {
        MemorySegment values = buffers.get(1);
        return switch (bits) {
            case Byte.SIZE -> values.get(ValueLayout.JAVA_BYTE, index) & (isSigned ? -1L : 0xffL);
            case Short.SIZE -> values.getAtIndex(ValueLayout.JAVA_SHORT_UNALIGNED, index) & (isSigned ? -1L : 0xffffL);
            case Integer.SIZE ->
                values.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, index) & (isSigned ? -1L : 0xffff_ffffL);
            case Long.SIZE -> values.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, index);
            default -> throw new IllegalStateException("it has integers of " + bits + " bits");
        };
    }

    long bytes() {
        return buffers.stream().mapToLong(MemorySegment::byteSize).sum()
                + children.stream().mapToLong(ArrowArray::bytes).sum();
    }
}
