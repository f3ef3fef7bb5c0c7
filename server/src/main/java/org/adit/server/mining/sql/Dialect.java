package org.adit.server.mining.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;
import org.jspecify.annotations.Nullable;

/** The databases that exported SQL is written for, and how each spells a name and a value. */
public enum Dialect {
    SQLITE("SQLite"),
    POSTGRESQL("PostgreSQL"),
    DUCKDB("DuckDB"),
    MYSQL("MySQL");

    private final String title;

    Dialect(String title) {
        this.title = title;
    }

    /** The one that was asked for, or else that of the database which the rows came from, or else SQLite. */
    public static Dialect choose(@Nullable Dialect asked, @Nullable String ofSource) {
        return asked != null
                ? asked
                : Stream.of(values())
                        .filter(dialect -> dialect.toString().equals(ofSource))
                        .findFirst()
                        .orElse(SQLITE);
    }

    public String title() {
        return title;
    }

    public String identifier(String column) {
        String quote = this == MYSQL ? "`" : "\"";
        return quote + column.replace(quote, quote + quote) + quote;
    }

    public String literal(Value value) {
        if (value instanceof Value.Numeric number) {
            return number(number);
        }
        if (value instanceof Value.Timestamp && this != SQLITE) {
            // A column with a zone takes the offset, and one without ignores it.
            return text(value.toString().replace('T', ' ') + (this == MYSQL ? "" : "+00"));
        }
        return text(value.toString());
    }

    private String number(Value.Numeric number) {
        String digits = number.toString();
        if (!number.isFinite()) {
            return switch (this) {
                case SQLITE -> digits.replace("inf", "9e999");
                case MYSQL -> digits.replace("inf", Double.toString(Double.MAX_VALUE));
                case POSTGRESQL, DUCKDB -> "'" + digits.replace("inf", "Infinity") + "'";
            };
        }
        // DuckDB reads other fractions as decimals, and does not always round a long one to the nearest double.
        return this == DUCKDB && digits.matches("-?\\d+\\.\\d+") && digits.length() > 15 ? digits + "e0" : digits;
    }

    /** Text that means the same under any setting for backslashes, and stays on one line. */
    public String text(String text) {
        boolean isPlain = text.codePoints().noneMatch(c -> c == '\\' || Quoting.isControl(c));
        if (this == MYSQL && !isPlain) {
            return "_utf8mb4 X'" + HexFormat.of().formatHex(text.getBytes(UTF_8)) + "'";
        }
        StringBuilder sql = new StringBuilder("'");
        text.codePoints()
                .forEach(c -> sql.append(
                        Quoting.isControl(c) || (c == '\\' && this == POSTGRESQL)
                                ? "' || " + (this == SQLITE ? "char(" : "chr(") + c + ") || '"
                                : c == '\'' ? "''" : Character.toString(c)));
        return sql.append('\'').toString();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
