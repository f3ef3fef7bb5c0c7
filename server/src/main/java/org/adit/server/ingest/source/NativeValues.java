package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import org.adit.protocol.Value;
import org.adit.server.ingest.spill.ColumnBuffer;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.ValueForm;
import org.jspecify.annotations.Nullable;

/** Writes the Java objects of a typed source, such as a database, with their types. */
public final class NativeValues {
    /** Any two decimals with up to this many digits are different doubles. */
    private static final int MAX_EXACT_DIGITS = 15;

    private static final int MAX_YEAR = 99_999;

    private NativeValues() {}

    public static void set(RowWriter writer, int column, @Nullable Object value) {
        write(value, writer.cell(column), writer.row());
    }

    @SuppressWarnings("IfChainToSwitch") // A switch on types is linked at run time, and is slower for each cell.
    static void write(@Nullable Object value, ColumnBuffer column, int row) {
        if (value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte) {
            column.add(row, ValueForm.WHOLE, ((Number) value).longValue());
        } else if (value instanceof Double number) {
            column.add(row, ValueForm.DOUBLE, Double.doubleToRawLongBits(number));
        } else if (value instanceof Float number) {
            column.add(row, ValueForm.FLOAT, Float.floatToRawIntBits(number));
        } else if (value instanceof BigInteger number) {
            writeDecimal(new BigDecimal(number), column, row);
        } else if (value instanceof BigDecimal number) {
            writeDecimal(number, column, row);
        } else if (value instanceof Boolean truth) {
            column.add(row, ValueForm.BOOLEAN, truth ? 1 : 0);
        } else if (value instanceof LocalDate date && Math.abs(date.getYear()) <= MAX_YEAR) {
            column.add(row, ValueForm.DAYS, date.toEpochDay());
        } else if (value instanceof LocalDateTime time && Math.abs(time.getYear()) <= MAX_YEAR) {
            column.add(row, ValueForm.MICROS, Value.of(time).epochMicros());
        } else if (value instanceof OffsetDateTime time && Math.abs(time.getYear()) <= MAX_YEAR) {
            write(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime(), column, row);
        } else {
            column.addText(row, text(value));
        }
    }

    /** A decimal that neither a long nor a double holds is spelled out, so that the column's reader can tell what it would lose. */
    private static void writeDecimal(BigDecimal given, ColumnBuffer column, int row) {
        BigDecimal number = given.stripTrailingZeros();
        if (number.scale() <= 0
                && number.precision() - number.scale() <= 19
                && number.toBigInteger().bitLength() < Long.SIZE) {
            column.add(row, ValueForm.WHOLE, number.longValue());
        } else if (number.scale() > 0 && number.precision() <= MAX_EXACT_DIGITS) {
            column.add(row, ValueForm.DOUBLE, Double.doubleToRawLongBits(number.doubleValue()));
        } else {
            column.addText(row, Math.abs(number.scale()) > 1_000 ? number.toString() : number.toPlainString());
        }
    }

    private static String text(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            // Old writers store text as plain bytes.
            String text = new String(bytes, UTF_8);
            boolean isText = text.chars().noneMatch(c -> c == 0xfffd || (c < ' ' && !Character.isWhitespace(c)));
            return isText ? text : "\\x" + HexFormat.of().formatHex(bytes);
        }
        if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        return value == null ? "" : value.toString();
    }
}
