package org.adit.server.ingest.source;

import dev.hardwood.internal.reader.Page;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.ColumnSchema;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Objects;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.ColumnValues;

/**
 * A list of values of one Parquet column, none of them missing. Numbers and booleans are kept as 64 bits, and all
 * others as bytes. One thread uses an instance, for one column after another.
 */
final class ParquetValues {
    private static final int INT96_BYTES = 12;

    private boolean isNumeric;

    /** The bytes of each value in a plain page, or -1 if its length precedes it. */
    private int plainBytes;

    private int size;
    private long[] numbers = new long[0];
    private byte[] bytes = new byte[ByteScanner.PADDING];

    /** Value {@code i} has the bytes from {@code offsets[i]} to {@code offsets[i + 1]}. */
    private int[] offsets = new int[1];

    static IllegalStateException cutShort() {
        return new IllegalStateException("a page is damaged or cut short");
    }

    /** Empties the list, for values of this column. */
    void clear(ColumnSchema column) {
        PhysicalType type = column.type();
        size = 0;
        isNumeric = type != PhysicalType.INT96
                && type != PhysicalType.BYTE_ARRAY
                && type != PhysicalType.FIXED_LEN_BYTE_ARRAY;
        plainBytes = switch (type) {
            case BOOLEAN, INT32, FLOAT -> Integer.BYTES;
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> INT96_BYTES;
            case FIXED_LEN_BYTE_ARRAY -> Objects.checkIndex(column.typeLength(), Integer.MAX_VALUE);
            case BYTE_ARRAY -> -1;
        };
    }

    int size() {
        return size;
    }

    /** The values with their type. The list must be cleared before its next use. */
    ColumnValues typed(ParquetColumn column) {
        return isNumeric
                ? column.ofNumbers(numbers, Validity.NO_NULLS, size)
                : column.ofBytes(bytes, offsets, Validity.NO_NULLS, size);
    }

    /** Adds values from a page in the plain encoding, and returns where they end. They are not booleans. */
    int addPlain(byte[] page, int from, int end, int count) {
        if (count < 0 || (long) count * (plainBytes < 0 ? Integer.BYTES : Math.max(1, plainBytes)) > end - from) {
            throw cutShort();
        }
        reserve(count);
        if (!isNumeric) {
            int at = from;
            for (int i = 0; i < count; i++) {
                at = addPlainBytes(page, at, end);
            }
            return at;
        }
        if (plainBytes == Long.BYTES) {
            MemorySegment.copy(
                    MemorySegment.ofArray(page), ValueLayout.JAVA_LONG_UNALIGNED, from, numbers, size, count);
        } else {
            for (int i = 0; i < count; i++) {
                numbers[size + i] = intAt(page, from + i * Integer.BYTES);
            }
        }
        size += count;
        return from + count * plainBytes;
    }

    /** Adds booleans from a page in the plain encoding. */
    void addBits(byte[] page, int from, int count) {
        reserve(count);
        for (int i = 0; i < count; i++) {
            numbers[size++] = ((long) page[from + (i >>> 3)] >>> (i & 7)) & 1;
        }
    }

    private int addPlainBytes(byte[] page, int at, int end) {
        int from = plainBytes < 0 ? at + Integer.BYTES : at;
        int length = plainBytes < 0 ? intAt(page, at) : plainBytes;
        if (length < 0 || length > end - from) {
            throw cutShort();
        }
        addBytes(page, from, length);
        return from + length;
    }

    static int intAt(byte[] page, int at) {
        return (page[at] & 0xff) | ((page[at + 1] & 0xff) << 8) | ((page[at + 2] & 0xff) << 16) | (page[at + 3] << 24);
    }

    /** Adds the values of another list at a range of these positions. */
    void addFrom(ParquetValues other, int[] positions, int from, int to) {
        reserve(to - from);
        for (int i = from; i < to; i++) {
            add(other, Objects.checkIndex(positions[i], other.size));
        }
    }

    /** Adds consecutive values of another list. */
    void addFrom(ParquetValues other, int from, int count) {
        Objects.checkFromIndexSize(from, count, other.size);
        reserve(count);
        for (int position = from; position < from + count; position++) {
            add(other, position);
        }
    }

    private void add(ParquetValues other, int position) {
        if (isNumeric) {
            numbers[size++] = other.numbers[position];
        } else {
            addBytes(other.bytes, other.offsets[position], other.offsets[position + 1] - other.offsets[position]);
        }
    }

    /** Adds the values of a page that the library has decoded. */
    void addAll(Page page) {
        reserve(page.size());
        for (int i = 0; i < page.size(); i++) {
            if (page.isNull(i)) {
                continue;
            }
            switch (page) {
                case Page.BooleanPage truths -> numbers[size++] = truths.get(i) ? 1 : 0;
                case Page.IntPage ints -> numbers[size++] = ints.get(i);
                case Page.LongPage longs -> numbers[size++] = longs.get(i);
                case Page.FloatPage floats -> numbers[size++] = Float.floatToRawIntBits(floats.get(i));
                case Page.DoublePage doubles -> numbers[size++] = Double.doubleToRawLongBits(doubles.get(i));
                case Page.ByteArrayPage arrays -> addBytes(arrays.get(i), 0, arrays.get(i).length);
            }
        }
    }

    private void addBytes(byte[] source, int from, int length) {
        int start = offsets[size];
        if (bytes.length - ByteScanner.PADDING - start < length) {
            bytes = Arrays.copyOf(bytes, Math.toIntExact(((long) start + length) * 3 / 2 + ByteScanner.PADDING));
        }
        System.arraycopy(source, from, bytes, start, length);
        offsets[++size] = start + length;
    }

    private void reserve(int count) {
        if (isNumeric && numbers.length < size + count) {
            numbers = Arrays.copyOf(numbers, Math.max(2 * size, size + count));
        } else if (!isNumeric && offsets.length <= size + count) {
            offsets = Arrays.copyOf(offsets, Math.max(2 * size, size + count) + 1);
        }
    }
}
