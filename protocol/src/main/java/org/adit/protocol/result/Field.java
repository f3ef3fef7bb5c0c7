package org.adit.protocol.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Result}.
 *
 * @param name the key in JSON and the header in CSV
 * @param heading what a person reads above the column
 */
public record Field(String name, String heading, Style style) {
    public static Field of(String name, Style style) {
        return new Field(name, name, style);
    }

    /** A cell of this field, with the {@code toString} that people read. */
    public @Nullable Object readable(@Nullable Object cell) {
        return style == Style.ITEMS && cell instanceof List<?> items ? ItemText.of(items) : cell;
    }

    /** How an aligned table shows a cell. JSON and CSV never round. */
    public enum Style {
        TEXT,
        /** Indented text in the last column, whose lines may be long. */
        OUTLINE,
        /** A value of the user's table, as it is. */
        VALUE,
        /** A cell of an exported table. CSV has the heading above it, which may mark its type, and a table the name. */
        CELL,
        COUNT,
        /** A number rounded to the nearest integer. */
        ROUNDED,
        /** A number rounded to a few significant digits. */
        MEASURE,
        /** One of a row's means, with enough digits to tell them apart. */
        MEAN,
        /** A fraction of 1, as a percentage. */
        PERCENT,
        /** A number of about 0 to 1, with four decimals. */
        FRACTION,
        /** A multiple, such as a lift. */
        RATIO,
        P_VALUE,
        BYTES,
        /** A list of items, or a list of such lists, which all but JSON write as {@link ItemText} does. */
        ITEMS,
        /** The title of a row's part of the table. Each part shows only the fields that it has cells for. */
        SECTION,
        /** Left out of the table, because other fields say the same to a person. */
        HIDDEN,
        /** Nested data or detail, which only JSON holds. */
        NESTED
    }
}
