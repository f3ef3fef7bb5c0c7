package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import java.util.Optional;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.ColumnValues;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.Type;

/** Finds the bytes of text and binary values in each of Arrow's layouts. */
record ArrowText(byte type, int fixedWidth) {
    private static final int VIEW_BYTES = 16;
    private static final int MAX_INLINE_BYTES = 12;

    static Optional<ArrowText> of(Field field) {
        return switch (field.typeType()) {
            case Type.Utf8, Type.LargeUtf8, Type.Utf8View, Type.Binary, Type.LargeBinary, Type.BinaryView ->
                Optional.of(new ArrowText(field.typeType(), 0));
            case Type.FixedSizeBinary ->
                Optional.of(new ArrowText(
                        field.typeType(), ((FixedSizeBinary) field.type(new FixedSizeBinary())).byteWidth()));
            default -> Optional.empty();
        };
    }

    boolean isText() {
        return type == Type.Utf8 || type == Type.LargeUtf8 || type == Type.Utf8View;
    }

    private boolean isView() {
        return type == Type.Utf8View || type == Type.BinaryView;
    }

    private long offset(ArrowArray array, long index) {
        return array.integer(
                index, type == Type.LargeUtf8 || type == Type.LargeBinary ? Long.SIZE : Integer.SIZE, true);
    }

    private int length(ArrowArray array, long index) {
        long length = type == Type.FixedSizeBinary
                ? fixedWidth
                : isView()
                        ? array.buffers().get(1).get(ArrowMessages.INT, index * VIEW_BYTES)
                        : offset(array, index + 1) - offset(array, index);
        PackedText.requireWithinLimit((int) Math.min(Objects.checkIndex(length, Long.MAX_VALUE), Integer.MAX_VALUE));
        return (int) length;
    }

    private void copy(ArrowArray array, long index, byte[] target, int at, int length) {
        MemorySegment source = array.buffers().get(1);
        long from = index * fixedWidth;
        if (isView() && length <= MAX_INLINE_BYTES) {
            from = index * VIEW_BYTES + Integer.BYTES;
        } else if (isView()) {
            from = source.get(ArrowMessages.INT, index * VIEW_BYTES + 3 * Integer.BYTES);
            source = array.buffers().get(2 + source.get(ArrowMessages.INT, index * VIEW_BYTES + 2 * Integer.BYTES));
        } else if (type != Type.FixedSizeBinary) {
            from = offset(array, index);
            source = array.buffers().get(2);
        }
        MemorySegment.copy(source, ValueLayout.JAVA_BYTE, from, target, at, length);
    }

    /** A string, or the bytes of what is no text. */
    Object value(ArrowArray array, long index) {
        byte[] cell = new byte[length(array, index)];
        copy(array, index, cell, 0, cell.length);
        return isText() && PackedText.isUtf8(cell) ? new String(cell, UTF_8) : cell;
    }

    /** Empty unless all cells are clean text. */
    Optional<ColumnValues> pack(ArrowCells cells) {
        int[] offsets = new int[cells.size() + 1];
        for (int row = 0; row < cells.size(); row++) {
            ArrowArray array = cells.arrays[row];
            offsets[row + 1] = Math.addExact(offsets[row], array == null ? 0 : length(array, cells.indices[row]));
        }
        byte[] bytes = new byte[offsets[cells.size()] + ByteScanner.PADDING];
        for (int row = 0; row < cells.size(); row++) {
            ArrowArray array = cells.arrays[row];
            if (array != null) {
                copy(array, cells.indices[row], bytes, offsets[row], offsets[row + 1] - offsets[row]);
            }
        }
        return PackedText.of(bytes, offsets, cells.size(), isText());
    }
}
