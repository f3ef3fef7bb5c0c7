package org.adit.server.mining.rules;

import java.util.ArrayList;
import java.util.Comparator;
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

/** Writes a rule for people, and as SQL. */
public final class RuleText {
    private RuleText() {}

    /** Its conditions in the order of the table's columns. */
    public static List<Condition> inTableOrder(Cover rule, TableInfo table) {
        List<String> order = table.columnNames();
        return rule.conditions().stream()
                .sorted(Comparator.comparingInt(condition -> order.indexOf(condition.column())))
                .toList();
    }

    /** Text that {@code --where} reads back. Two bounds on a column are joined by {@code between}. */
    public static String of(Cover rule, TableInfo table) {
        List<String> parts = new ArrayList<>();
        Condition last = null;
        for (Condition condition : inTableOrder(rule, table)) {
            if (last != null
                    && last.column().equals(condition.column())
                    && last.operator() == Operator.AT_LEAST
                    && condition.operator() == Operator.AT_MOST) {
                parts.set(
                        parts.size() - 1,
                        Quoting.name(condition.column())
                                + (last.value().equals(condition.value())
                                        ? " = "
                                        : " between " + Quoting.literal(last.value()) + " and ")
                                + Quoting.literal(condition.value()));
            } else {
                parts.add(condition.toString());
            }
            last = condition;
        }
        rule.combinations().forEach(combination -> parts.add(combination.toString()));
        return parts.isEmpty() ? rule.toString() : String.join(" and ", parts);
    }

    /** An expression for SQLite, on a table that has NULL for a missing value and ISO 8601 text for a date. */
    public static String sql(Cover cover, TableInfo table) {
        StringJoiner all = new StringJoiner(" AND ").setEmptyValue("TRUE");
        inTableOrder(cover, table).forEach(condition -> all.add(sql(condition, table)));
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
        return covers.stream().map(cover -> sql(cover, table)).collect(Collectors.joining(" OR ", "(", ")"));
    }

    private static String sql(Condition condition, TableInfo table) {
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
