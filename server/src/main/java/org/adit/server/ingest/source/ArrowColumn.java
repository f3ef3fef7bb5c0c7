package org.adit.server.ingest.source;

import java.lang.foreign.ValueLayout;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.spill.ColumnBuffer;
import org.adit.server.ingest.spill.ColumnValues;
import org.adit.server.ingest.spill.ValueForm;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one Arrow field into typed values. */
final class ArrowColumn {
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final long NANOS_PER_MICRO = 1_000;

    private interface BitsReader {
        long read(ArrowArray array, long index);
    }

    private interface ValueReader {
        Object read(ArrowArray array, long index);
    }

    /** The type is null for a column that was written without a single value. */
    record Conversion(@Nullable ColumnType type, Function<ArrowCells, ColumnValues> reader) {}

    private final Field field;
    private final Map<Long, List<ArrowArray>> dictionaries;
    private volatile boolean cutNanoseconds;

    ArrowColumn(Field field, Map<Long, List<ArrowArray>> dictionaries) {
        this.field = field;
        this.dictionaries = dictionaries;
    }

    boolean hasCutNanoseconds() {
        return cutNanoseconds;
    }

    boolean holdsLists() {
        return field.typeType() == Type.List
                || field.typeType() == Type.LargeList
                || field.typeType() == Type.FixedSizeList;
    }

    /** Empty for a type that no cell can hold. */
    Optional<Conversion> conversion(Optional<PandasMetadata.Conversion> ofPandas) {
        if (holdsLists()) {
            return ofLists(field.children(0));
        }
        return switch (field.typeType()) {
            case Type.Null -> Optional.of(new Conversion(null, cells -> ColumnValues.NONE));
            case Type.Bool -> typed(ValueForm.BOOLEAN, (array, index) -> array.bit(1, index) ? 1 : 0);
            case Type.Int -> ofIntegers((Int) field.type(new Int()), ofPandas);
            case Type.FloatingPoint -> ofFloats(((FloatingPoint) field.type(new FloatingPoint())).precision());
            case Type.Decimal -> ofDecimals((Decimal) field.type(new Decimal()));
            case Type.Date ->
                ((Date) field.type(new Date())).unit() == DateUnit.DAY
                        ? typed(ValueForm.DAYS, (array, index) -> array.integer(index, Integer.SIZE, true))
                        : typed(
                                ValueForm.DAYS,
                                (array, index) -> Math.floorDiv(array.integer(index, Long.SIZE, true), MILLIS_PER_DAY));
            case Type.Timestamp -> {
                short unit = ((Timestamp) field.type(new Timestamp())).unit();
                yield typed(ValueForm.MICROS, (array, index) -> micros(array.integer(index, Long.SIZE, true), unit));
            }
            case Type.Time -> {
                Time time = (Time) field.type(new Time());
                yield oneByOne(
                        ColumnType.TEXT,
                        (array, index) -> LocalTime.MIDNIGHT.plusNanos(
                                micros(array.integer(index, time.bitWidth(), true), time.unit()) * NANOS_PER_MICRO));
            }
            case Type.Duration -> {
                double ticks = Math.pow(1000, ((Duration) field.type(new Duration())).unit());
                yield typed(
                        ValueForm.DOUBLE,
                        (array, index) ->
                                Double.doubleToRawLongBits((double) array.integer(index, Long.SIZE, true) / ticks));
            }
            default -> ArrowText.of(field).flatMap(this::ofText);
        };
    }

    private static Optional<Conversion> ofIntegers(Int type, Optional<PandasMetadata.Conversion> ofPandas) {
        int bits = type.bitWidth();
        boolean isSigned = type.isSigned();
        if (ofPandas.isPresent()) {
            return typed(
                    ofPandas.get().form(),
                    (array, index) -> ofPandas.get().toBits().applyAsLong(array.integer(index, bits, isSigned)));
        }
        return bits == Long.SIZE && !isSigned
                ? oneByOne(ColumnType.NUMBER, wholeNumbers(type))
                : typed(ValueForm.WHOLE, (array, index) -> array.integer(index, bits, isSigned));
    }

    private static ValueReader wholeNumbers(Int type) {
        int bits = type.bitWidth();
        boolean isSigned = type.isSigned();
        return (array, index) -> {
            long number = array.integer(index, bits, isSigned);
            return number < 0 && !isSigned ? (Object) new BigInteger(Long.toUnsignedString(number)) : number;
        };
    }

    private static Optional<Conversion> ofFloats(short precision) {
        return switch (precision) {
            case Precision.DOUBLE -> typed(ValueForm.DOUBLE, (array, index) -> array.integer(index, Long.SIZE, true));
            case Precision.SINGLE -> typed(ValueForm.FLOAT, (array, index) -> array.integer(index, Integer.SIZE, true));
            default ->
                typed(
                        ValueForm.FLOAT,
                        (array, index) -> Float.floatToRawIntBits(
                                Float.float16ToFloat((short) array.integer(index, Short.SIZE, true))));
        };
    }

    private static Optional<Conversion> ofDecimals(Decimal type) {
        int width = type.bitWidth() / Byte.SIZE;
        int scale = type.scale();
        if (Math.abs(scale) > 1000 || width > 32) {
            throw new IllegalStateException("it has a decimal of an impossible size");
        }
        return oneByOne(ColumnType.NUMBER, (array, index) -> {
            byte[] bigEndian = new byte[width];
            for (int at = 0; at < width; at++) {
                bigEndian[width - 1 - at] = array.buffers().get(1).get(ValueLayout.JAVA_BYTE, index * width + at);
            }
            return new BigDecimal(new BigInteger(bigEndian), scale);
        });
    }

    private Optional<Conversion> ofText(ArrowText text) {
        boolean isUuid = text.fixedWidth() == 2 * Long.BYTES
                && IntStream.range(0, field.customMetadataLength())
                        .mapToObj(field::customMetadata)
                        .map(KeyValue::value)
                        .anyMatch("arrow.uuid"::equals);
        if (isUuid) {
            return oneByOne(ColumnType.TEXT, (array, index) -> {
                ByteBuffer bytes = ByteBuffer.wrap((byte[]) text.value(array, index));
                return new UUID(bytes.getLong(), bytes.getLong());
            });
        }
        return Optional.of(new Conversion(
                ColumnType.TEXT, cells -> text.pack(cells).orElseGet(() -> each(cells, text::value))));
    }

    /** Lists of texts or of whole numbers become JSON text. */
    private Optional<Conversion> ofLists(Field element) {
        Optional<ValueReader> items = element.typeType() == Type.Int
                ? Optional.of(wholeNumbers((Int) element.type(new Int())))
                : ArrowText.of(element).filter(ArrowText::isText).map(text -> text::value);
        int fixed = field.typeType() == Type.FixedSizeList
                ? ((FixedSizeList) field.type(new FixedSizeList())).listSize()
                : -1;
        int bits = field.typeType() == Type.LargeList ? Long.SIZE : Integer.SIZE;
        return items.flatMap(item -> oneByOne(ColumnType.TEXT, (array, index) -> {
            long from = fixed >= 0 ? index * fixed : array.integer(index, bits, true);
            long count = fixed >= 0 ? fixed : array.integer(index + 1, bits, true) - from;
            PackedText.requireWithinLimit((int) Math.min(count, Integer.MAX_VALUE));
            ArrowCells cells = new ArrowCells(array.children().getFirst(), from, (int) count);
            cells.lookUp(element, dictionaries);
            return JsonList.of(cells.size(), at -> {
                ArrowArray values = cells.arrays[at];
                return values == null ? null : item.read(values, cells.indices[at]);
            });
        }));
    }

    private long micros(long time, short unit) {
        if (unit == TimeUnit.NANOSECOND) {
            if (time % NANOS_PER_MICRO != 0) {
                cutNanoseconds = true;
            }
            return Math.floorDiv(time, NANOS_PER_MICRO);
        }
        long factor = unit == TimeUnit.SECOND ? 1_000_000 : unit == TimeUnit.MILLISECOND ? 1_000 : 1;
        return Math.clamp(time, Long.MIN_VALUE / factor, Long.MAX_VALUE / factor) * factor;
    }

    private static Optional<Conversion> typed(ValueForm form, BitsReader bits) {
        return Optional.of(new Conversion(form.type(), cells -> {
            long[] values = new long[cells.size()];
            long[] present = new long[Math.ceilDiv(cells.size(), Long.SIZE)];
            for (int row = 0; row < values.length; row++) {
                ArrowArray array = cells.arrays[row];
                if (array != null) {
                    values[row] = bits.read(array, cells.indices[row]);
                    present[row >>> 6] |= 1L << row;
                }
            }
            return new ColumnValues.Typed(form, values, present);
        }));
    }

    /** The slow way, for types that are rare. */
    private static Optional<Conversion> oneByOne(ColumnType type, ValueReader values) {
        return Optional.of(new Conversion(type, cells -> each(cells, values)));
    }

    private static ColumnValues each(ArrowCells cells, ValueReader values) {
        ColumnBuffer buffer = new ColumnBuffer(PackedText::requireWithinLimit);
        for (int row = 0; row < cells.size(); row++) {
            ArrowArray array = cells.arrays[row];
            if (array != null) {
                NativeValues.write(values.read(array, cells.indices[row]), buffer, row);
            }
        }
        return buffer.finish(cells.size());
    }
}
