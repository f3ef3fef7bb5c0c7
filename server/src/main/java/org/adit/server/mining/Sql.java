package org.adit.server.mining;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;

/** Writes conditions and values for SQLite. */
public final class Sql {
    private Sql() {}

    /** An expression on a table that has NULL for a missing value and ISO 8601 text for a date. */
    public static String of(Cover cover, TableInfo table) {
        StringJoiner all = new StringJoiner(" AND ").setEmptyValue("TRUE");
        RuleText.inTableOrder(cover, table).forEach(condition -> all.add(of(condition, table)));
        for (Cover.Combination combination : cover.combinations()) {
            all.add(anyOf(combination.included(), table));
            if (!combination.excluded().isEmpty()) {
                // NOT would drop the rows for which the test is unknown.
                all.add(anyOf(combination.excluded(), table) + " IS NOT TRUE");
            }
        }
        return all.toString();
    }

    private static String anyOf(List<Cover> covers, TableInfo table) {
        return covers.stream().map(cover -> of(cover, table)).collect(Collectors.joining(" OR ", "(", ")"));
    }

    private static String of(Condition condition, TableInfo table) {
        if (condition.operator() == Operator.SAMPLE) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "SQL cannot draw the rows of " + condition + "; leave out --sql or the sample");
        }
        ColumnType type = table.column(condition.column()).type();
        String name = '"' + condition.column().replace("\"", "\"\"") + '"';
        // SQLite's functions take any ISO 8601 spelling, but only to the millisecond.
        boolean inMillis = condition.values().stream()
                .allMatch(value -> value instanceof Value.Timestamp time && time.epochMicros() % 1000 == 0);
        String column =
                type != ColumnType.TIMESTAMP ? name : inMillis ? normalTime(name) : "replace(" + name + ", ' ', 'T')";
        // A database may have 1 or 0 for a boolean.
        String values = condition.values().stream()
                .map(value -> type == ColumnType.BOOLEAN
                        ? literal(value) + ", " + value.toString().toUpperCase(Locale.ROOT)
                        : inMillis ? normalTime(literal(value)) : literal(value))
                .collect(Collectors.joining(", "));
        return switch (condition.operator()) {
            case IS_MISSING -> name + " IS NULL";
            case IS_NOT_MISSING -> name + " IS NOT NULL";
            case IN -> column + " IN (" + values + ")";
            case NOT_IN -> column + " NOT IN (" + values + ")";
            case LIKE -> column + " GLOB " + glob(condition.value());
            case NOT_LIKE -> column + " NOT GLOB " + glob(condition.value());
            case EQUAL -> column + (type == ColumnType.BOOLEAN ? " IN (" + values + ")" : " = " + values);
            case NOT_EQUAL -> column + (type == ColumnType.BOOLEAN ? " NOT IN (" + values + ")" : " <> " + values);
            default ->
                column + " " + condition.operator().symbol() + " "
                        + (type == ColumnType.BOOLEAN ? literal(condition.value()) : values);
        };
    }

    /** SQLite's LIKE ignores letter case. */
    private static String glob(Value pattern) {
        return literal(Value.of(pattern.toString()
                .replaceAll("[*?\\[]", "[$0]")
                .replace('%', '*')
                .replace('_', '?')));
    }

    public static String literal(Value value) {
        if (value instanceof Value.Numeric) {
            return value.toString().replace("inf", "9e999");
        }
        StringBuilder text = new StringBuilder("'");
        value.toString()
                .codePoints()
                .forEach(c -> text.append(
                        Quoting.isControl(c) ? "' || char(" + c + ") || '" : c == '\'' ? "''" : Character.toString(c)));
        return text.append('\'').toString();
    }

    private static String normalTime(String expression) {
        return "strftime('%Y-%m-%dT%H:%M:%f', " + expression + ")";
    }
}
