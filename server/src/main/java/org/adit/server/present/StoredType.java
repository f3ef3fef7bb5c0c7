package org.adit.server.present;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.result.Field;
import org.adit.protocol.wire.TimeText;

/** The type of a result's column in Arrow and Parquet, and how a cell is converted to it. */
enum StoredType {
    BOOLEAN,
    WHOLE,
    DOUBLE,
    /** Days from 1970. */
    DATE,
    /** Microseconds from 1970. */
    TIMESTAMP,
    /** Microseconds from midnight. */
    TIME,
    TEXT,
    /** A list of texts. */
    ITEMS,
    /** A list of lists of texts. */
    ITEM_LISTS;

    private static final Pattern ISO_TIME = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,6})?");

    /** The narrowest type for a cell. The table's own booleans and times are texts, and are told by their spelling. */
    static StoredType of(Object cell) {
        if (cell instanceof Value.Text text) {
            String spelled = text.text();
            return spelled.equals("true") || spelled.equals("false")
                    ? BOOLEAN
                    : spelled.length() > 2
                                    && spelled.charAt(2) == ':'
                                    && ISO_TIME.matcher(spelled).matches()
                            ? TIME
                            : TEXT;
        }
        if (cell instanceof List<?> items) {
            return !items.isEmpty() && items.getFirst() instanceof List ? ITEM_LISTS : ITEMS;
        }
        return switch (cell) {
            case Long whole -> WHOLE;
            case Double fraction -> DOUBLE;
            case Boolean truth -> BOOLEAN;
            case Value.Date date -> DATE;
            case Value.Timestamp time -> TIMESTAMP;
            default -> TEXT;
        };
    }

    /** The type that holds the cells of both. */
    StoredType and(StoredType other) {
        Set<StoredType> both = this == other ? Set.of() : EnumSet.of(this, other);
        return both.isEmpty()
                ? this
                : both.equals(EnumSet.of(WHOLE, DOUBLE))
                        ? DOUBLE
                        : both.equals(EnumSet.of(DATE, TIMESTAMP))
                                ? TIMESTAMP
                                : both.equals(EnumSet.of(ITEMS, ITEM_LISTS)) ? ITEM_LISTS : TEXT;
    }

    /** What a field's definition says, whatever its cells are. */
    static Optional<StoredType> declaredFor(Field field) {
        return switch (field.style()) {
            case PERCENT, FRACTION, RATIO, P_VALUE, MEAN -> Optional.of(DOUBLE);
            case ITEMS -> Optional.of(ITEMS);
            case COUNT, BYTES -> Optional.of(WHOLE);
            // An exported column's heading states its type wherever its cells would suggest another.
            case CELL ->
                Stream.of(ColumnType.values())
                        .filter(type -> field.heading().equals(field.name() + "::" + type))
                        .findFirst()
                        .map(type -> named(type.toString()));
            default -> Optional.empty();
        };
    }

    /** The narrowest for a {@link ColumnType} of this name. */
    static StoredType named(String type) {
        return type.equals(ColumnType.NUMBER.toString()) ? WHOLE : valueOf(type.toUpperCase(Locale.ROOT));
    }

    int listDepth() {
        return this == ITEM_LISTS ? 2 : this == ITEMS ? 1 : 0;
    }

    boolean isText() {
        return compareTo(TEXT) >= 0;
    }

    /** The 64 bits of a cell, for a type that is no text. */
    long bitsOf(Object cell) {
        return switch (this) {
            case BOOLEAN -> cell.toString().equals("true") ? 1 : 0;
            case DOUBLE -> Double.doubleToRawLongBits(((Number) cell).doubleValue());
            case DATE -> ((Value.Date) cell).epochDay();
            case TIMESTAMP ->
                cell instanceof Value.Date date
                        ? date.epochDay() * Value.Timestamp.MICROS_PER_DAY
                        : ((Value.Timestamp) cell).epochMicros();
            case TIME -> TimeText.microsOf((Value) cell);
            default -> (Long) cell;
        };
    }
}
