package org.adit.server.ingest.source;

import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Locale;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.spill.Heading;
import org.jspecify.annotations.Nullable;

/** One column of a query's result, which is read with the getter that keeps its values whole. */
record DatabaseColumn(Heading heading, Getter getter) {
    interface Getter {
        @Nullable
        Object get(ResultSet rows) throws SQLException;
    }

    static DatabaseColumn of(ResultSetMetaData columns, int column, DatabaseKind kind) throws SQLException {
        String name = columns.getColumnLabel(column);
        String typeName = String.valueOf(columns.getColumnTypeName(column)).toLowerCase(Locale.ROOT);
        ColumnType type = typeOf(columns, column, typeName, kind);
        Heading heading = Heading.of(name, type);
        if (kind == DatabaseKind.SQLITE) {
            // Each cell has a type of its own, and the driver guesses that of an expression from its first row.
            return new DatabaseColumn(heading, rows -> ofSqlite(rows.getObject(column), type));
        }
        return new DatabaseColumn(
                heading,
                switch (columns.getColumnType(column)) {
                    case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB ->
                        rows -> rows.getBytes(column);
                    case Types.BIT ->
                        type == ColumnType.TEXT
                                ? rows -> rows.getString(column)
                                : rows -> {
                                    Object bits = type == ColumnType.BOOLEAN
                                            ? (Object) rows.getBoolean(column)
                                            : rows.getBigDecimal(column);
                                    return rows.wasNull() ? null : bits;
                                };
                    case Types.DATE ->
                        type == ColumnType.DATE
                                ? rows -> temporal(rows, column, LocalDate.class)
                                : rows -> rows.getObject(column);
                    case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> {
                        boolean hasZone = typeName.equals("timestamptz")
                                || columns.getColumnType(column) == Types.TIMESTAMP_WITH_TIMEZONE;
                        yield rows -> temporal(rows, column, hasZone ? OffsetDateTime.class : LocalDateTime.class);
                    }
                    case Types.TIME -> rows -> withSeconds(rows.getString(column));
                    default ->
                        type == ColumnType.NUMBER || type == ColumnType.BOOLEAN
                                ? rows -> rows.getObject(column)
                                : rows -> rows.getString(column);
                });
    }

    private static @Nullable Object ofSqlite(@Nullable Object cell, @Nullable ColumnType type) {
        return type == ColumnType.BOOLEAN && cell != null
                ? Spelling.truthOf(cell.toString()).<Object>map(truth -> truth).orElse(cell)
                : cell;
    }

    /** Some drivers leave out the seconds if they are 0, and only ISO 8601 text is read as a time. */
    private static @Nullable String withSeconds(@Nullable String time) {
        return time != null && time.length() == "00:00".length() ? time + ":00" : time;
    }

    /** An older driver, or a date that no calendar has, still gives its text. */
    private static @Nullable Object temporal(ResultSet rows, int column, Class<?> type) throws SQLException {
        try {
            return rows.getObject(column, type);
        } catch (SQLException | DateTimeException unsupported) {
            return rows.getString(column);
        }
    }

    private static @Nullable ColumnType typeOf(
            ResultSetMetaData columns, int column, String typeName, DatabaseKind kind) throws SQLException {
        return switch (columns.getColumnType(column)) {
            case Types.TINYINT,
                    Types.SMALLINT,
                    Types.INTEGER,
                    Types.BIGINT,
                    Types.REAL,
                    Types.FLOAT,
                    Types.DOUBLE,
                    Types.NUMERIC,
                    Types.DECIMAL -> typeName.equals("money") ? null : ColumnType.NUMBER;
            case Types.DATE -> typeName.equals("year") ? ColumnType.NUMBER : ColumnType.DATE;
            case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> ColumnType.TIMESTAMP;
            case Types.BOOLEAN -> ColumnType.BOOLEAN;
            case Types.BIT ->
                columns.getPrecision(column) <= 1
                        ? ColumnType.BOOLEAN
                        : kind == DatabaseKind.MYSQL ? ColumnType.NUMBER : ColumnType.TEXT;
            default -> ColumnType.TEXT;
        };
    }
}
