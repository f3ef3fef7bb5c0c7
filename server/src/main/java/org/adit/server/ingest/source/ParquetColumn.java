package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.SchemaNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.ingest.spill.ColumnBuffer;
import org.adit.server.ingest.spill.ColumnValues;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.ValueForm;

/** Turns the batches of one Parquet column into typed values. Several threads may each convert a batch. */
final class ParquetColumn {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long NANOS_PER_MICRO = 1_000;

    /** A decimal with up to this many digits is the exact quotient of two doubles. */
    private static final int MAX_SHORT_DECIMAL = 15;

    private final String name;
    private final SchemaNode.PrimitiveNode node;
    private final Optional<PandasMetadata.Conversion> conversion;
    private boolean cutNanoseconds;

    ParquetColumn(String name, SchemaNode.PrimitiveNode node, Optional<PandasMetadata.Conversion> conversion) {
        this.conversion = conversion.filter(any -> node.type() == PhysicalType.INT64);
        this.name = name;
        this.node = node;
    }

    String name() {
        return name;
    }

    /** The position among all of the file's columns. */
    int index() {
        return node.columnIndex();
    }

    boolean hasCutNanoseconds() {
        return cutNanoseconds;
    }

    /** A column that was written without a single value has no type. */
    Heading heading() {
        return Heading.of(name, node.logicalType() instanceof LogicalType.NullType ? null : type());
    }

    /** Whether the node is the element of a list. */
    boolean holdsLists() {
        return node.maxRepetitionLevel() > 0;
    }

    ColumnType type() {
        if (holdsLists()) {
            return ColumnType.TEXT;
        }
        if (conversion.isPresent()) {
            return conversion.get().form().type();
        }
        LogicalType logical = node.logicalType();
        if (logical instanceof LogicalType.TimestampType || node.type() == PhysicalType.INT96) {
            return ColumnType.TIMESTAMP;
        }
        if (logical instanceof LogicalType.DateType) {
            return ColumnType.DATE;
        }
        if (logical instanceof LogicalType.DecimalType || logical instanceof LogicalType.Float16Type) {
            return ColumnType.NUMBER;
        }
        return switch (node.type()) {
            case BOOLEAN -> ColumnType.BOOLEAN;
            case INT32, INT64, FLOAT, DOUBLE ->
                logical instanceof LogicalType.TimeType ? ColumnType.TEXT : ColumnType.NUMBER;
            default -> ColumnType.TEXT;
        };
    }

    ColumnValues read(ColumnReader batch, int rows) {
        if (holdsLists()) {
            return ParquetLists.read(batch, rows, isUnsigned());
        }
        if (batch.getValueCount() != rows) {
            throw new IllegalStateException(name + " has " + batch.getValueCount() + " values for " + rows + " rows");
        }
        Validity validity = batch.getLeafValidity();
        return switch (node.type()) {
            case BOOLEAN -> {
                boolean[] truths = batch.getBooleans();
                yield ofNumbers(row -> truths[row] ? 1 : 0, validity, rows);
            }
            case FLOAT -> {
                float[] numbers = batch.getFloats();
                yield ofNumbers(row -> Float.floatToRawIntBits(numbers[row]), validity, rows);
            }
            case DOUBLE -> {
                double[] numbers = batch.getDoubles();
                yield ofNumbers(row -> Double.doubleToRawLongBits(numbers[row]), validity, rows);
            }
            case INT32 -> {
                int[] numbers = batch.getInts();
                yield ofNumbers(row -> numbers[row], validity, rows);
            }
            case INT64 -> ofNumbers(batch.getLongs(), validity, rows);
            default -> ofBytes(batch.getBinaryValues(), batch.getBinaryOffsets(), validity, rows);
        };
    }

    private ColumnValues ofNumbers(IntToLongFunction bits, Validity validity, int rows) {
        long[] values = new long[rows];
        Arrays.setAll(values, bits);
        return ofNumbers(values, validity, rows);
    }

    /** Takes the bits of booleans or numbers, and may overwrite them. */
    ColumnValues ofNumbers(long[] values, Validity validity, int rows) {
        if (node.type() == PhysicalType.INT32 && isUnsigned()) {
            Arrays.setAll(values, row -> values[row] & 0xffff_ffffL);
        }
        return switch (node.type()) {
            case BOOLEAN -> typed(ValueForm.BOOLEAN, values, validity);
            case FLOAT -> typed(ValueForm.FLOAT, values, validity);
            case DOUBLE -> typed(ValueForm.DOUBLE, values, validity);
            default -> ofIntegers(values, validity, rows);
        };
    }

    private boolean isUnsigned() {
        return node.logicalType() instanceof LogicalType.IntType integer && !integer.isSigned();
    }

    private static ColumnValues typed(ValueForm form, long[] values, Validity validity) {
        return new ColumnValues.Typed(form, values, validity.hasNulls() ? validity.words() : null);
    }

    private ColumnValues ofIntegers(long[] values, Validity validity, int rows) {
        if (conversion.isPresent()) {
            for (int row = 0; row < rows; row++) {
                values[row] =
                        validity.isNull(row) ? 0 : conversion.get().toBits().applyAsLong(values[row]);
            }
            return typed(conversion.get().form(), values, validity);
        }
        LogicalType logical = node.logicalType();
        if (logical instanceof LogicalType.TimestampType timestamp) {
            for (int row = 0; row < rows; row++) {
                values[row] = validity.isNull(row) ? 0 : micros(values[row], timestamp.unit());
            }
            return typed(ValueForm.MICROS, values, validity);
        }
        if (logical instanceof LogicalType.TimeType time) {
            return oneByOne(
                    validity,
                    rows,
                    row -> LocalTime.MIDNIGHT.plusNanos(micros(values[row], time.unit()) * NANOS_PER_MICRO));
        }
        if (logical instanceof LogicalType.DecimalType decimal && decimal.scale() != 0) {
            if (decimal.precision() > MAX_SHORT_DECIMAL) {
                return oneByOne(validity, rows, row -> BigDecimal.valueOf(values[row], decimal.scale()));
            }
            double divisor = BigDecimal.ONE.scaleByPowerOfTen(decimal.scale()).doubleValue();
            for (int row = 0; row < rows; row++) {
                values[row] = Double.doubleToRawLongBits((double) values[row] / divisor);
            }
            return typed(ValueForm.DOUBLE, values, validity);
        }
        if (isUnsigned() && Arrays.stream(values, 0, rows).anyMatch(value -> value < 0)) {
            return oneByOne(validity, rows, row -> new BigInteger(Long.toUnsignedString(values[row])));
        }
        return typed(logical instanceof LogicalType.DateType ? ValueForm.DAYS : ValueForm.WHOLE, values, validity);
    }

    private long micros(long time, LogicalType.TimeUnit unit) {
        if (unit == LogicalType.TimeUnit.NANOS && time % NANOS_PER_MICRO != 0) {
            cutNanoseconds = true;
        }
        return switch (unit) {
            case MILLIS -> Math.clamp(time, Long.MIN_VALUE / 1_000, Long.MAX_VALUE / 1_000) * 1_000;
            case MICROS -> time;
            case NANOS -> Math.floorDiv(time, NANOS_PER_MICRO);
        };
    }

    ColumnValues ofBytes(byte[] bytes, int[] offsets, Validity validity, int rows) {
        LogicalType logical = node.logicalType();
        ByteBuffer littleEndian = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (node.type() == PhysicalType.INT96) {
            long[] values = new long[rows];
            Arrays.setAll(
                    values,
                    row -> validity.isNull(row)
                            ? 0
                            : (littleEndian.getInt(offsets[row] + Long.BYTES) - JULIAN_DAY_OF_1970)
                                            * Value.Timestamp.MICROS_PER_DAY
                                    + micros(littleEndian.getLong(offsets[row]), LogicalType.TimeUnit.NANOS));
            return typed(ValueForm.MICROS, values, validity);
        }
        if (logical instanceof LogicalType.DecimalType decimal) {
            return oneByOne(
                    validity,
                    rows,
                    row -> new BigDecimal(
                            new BigInteger(bytes, offsets[row], offsets[row + 1] - offsets[row]), decimal.scale()));
        }
        if (logical instanceof LogicalType.Float16Type) {
            return oneByOne(validity, rows, row -> Float.float16ToFloat(littleEndian.getShort(offsets[row])));
        }
        if (logical instanceof LogicalType.UuidType) {
            ByteBuffer bigEndian = ByteBuffer.wrap(bytes);
            return oneByOne(
                    validity,
                    rows,
                    row -> new UUID(bigEndian.getLong(offsets[row]), bigEndian.getLong(offsets[row] + Long.BYTES)));
        }
        boolean isText = logical instanceof LogicalType.StringType || logical instanceof LogicalType.JsonType;
        return PackedText.of(bytes, offsets, rows, isText && node.type() == PhysicalType.BYTE_ARRAY)
                .orElseGet(() -> oneByOne(validity, rows, row -> {
                    byte[] cell = Arrays.copyOfRange(bytes, offsets[row], offsets[row + 1]);
                    return isText && PackedText.isUtf8(cell) ? new String(cell, UTF_8) : cell;
                }));
    }

    /** The slow way, for types that are rare. */
    private static ColumnValues oneByOne(Validity validity, int rows, IntFunction<Object> values) {
        ColumnBuffer buffer = new ColumnBuffer(PackedText::requireWithinLimit);
        for (int row = 0; row < rows; row++) {
            if (validity.isNotNull(row)) {
                NativeValues.write(values.apply(row), buffer, row);
            }
        }
        return buffer.finish(rows);
    }
}
