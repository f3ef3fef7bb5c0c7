package org.adit.server.mining.sql;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.wire.TimeText;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Operation;
import org.adit.server.mining.RuleText;

/**
 * Writes conditions that select in a database the rows that they select in Adit.
 *
 * <p>A plain comparison often would not. Adit trims text, takes empty text and NaN for missing, compares text by its
 * characters whatever the collation, and reads a 4-byte float as the decimal that the database prints. The database's
 * own types are not known here, so a column is wrapped in whatever makes all types that Adit reads alike behave so.
 *
 * @param definitions the derived columns, which the database computes from the others
 */
public record Sql(Dialect dialect, TableInfo table, Map<String, Formula> definitions) {
    /** Whole numbers below this are the same in every type of number. */
    private static final double EXACT_IN_FLOAT = 0x1p24;

    private static final double EXACT_IN_DOUBLE = 0x1p53;

    public String of(Cover cover) {
        StringJoiner all = new StringJoiner(" AND ").setEmptyValue("TRUE");
        RuleText.inTableOrder(cover, table).forEach(condition -> all.add(of(condition)));
        for (Cover.Combination combination : cover.combinations()) {
            all.add(anyOf(combination.included()));
            if (!combination.excluded().isEmpty()) {
                // NOT would drop the rows for which the test is unknown.
                all.add(anyOf(combination.excluded()) + " IS NOT TRUE");
            }
        }
        return all.toString();
    }

    private String anyOf(List<Cover> covers) {
        return covers.stream().map(this::of).collect(Collectors.joining(" OR ", "(", ")"));
    }

    private String of(Condition condition) {
        Operator operator = condition.operator();
        if (operator == Operator.SAMPLE) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "SQL cannot draw the rows of " + condition + "; leave out --sql or the sample");
        }
        ColumnInfo column = table.column(condition.column());
        if (column.type() == ColumnType.TIME
                && (operator == Operator.AT_MOST || operator == Operator.ABOVE)
                && !condition.value().toString().contains(":")) {
            // A bare hour lies just before its first time.
            return of(new Condition(
                    column.name(),
                    operator == Operator.AT_MOST ? Operator.BELOW : Operator.AT_LEAST,
                    condition.values()));
        }
        Formula formula = definitions.get(condition.column());
        if (formula != null) {
            Stream<Formula> values =
                    condition.values().stream().map(value -> new Formula.Constant(value, column.type()));
            return new FormulaSql(this)
                    .test(
                            Operation.valueOf(operator.name()),
                            Stream.concat(Stream.of(formula), values).toList());
        }
        String name = dialect.identifier(condition.column());
        String subject = switch (column.type()) {
            case TIME -> time(name, condition);
            case TEXT -> text(name, condition);
            case NUMBER -> number(name, condition, column.missing() > 0);
            case BOOLEAN -> truth(name);
            case TIMESTAMP ->
                dialect != Dialect.SQLITE || condition.values().isEmpty()
                        ? name
                        : isInMillis(condition) ? normalTime(name) : "replace(" + name + ", ' ', 'T')";
            case DATE -> dialect == Dialect.SQLITE ? "date(" + name + ")" : name;
        };
        List<String> values = condition.values().stream()
                .flatMap(value -> spellings(value, condition))
                .toList();
        String list = "(" + String.join(", ", values) + ")";
        return subject + " "
                + switch (operator) {
                    case IS_MISSING -> "IS NULL";
                    case IS_NOT_MISSING -> "IS NOT NULL";
                    case EQUAL, IN -> values.size() == 1 ? "= " + values.getFirst() : "IN " + list;
                    case NOT_EQUAL, NOT_IN -> values.size() == 1 ? "<> " + values.getFirst() : "NOT IN " + list;
                    case LIKE -> like(condition.value().toString());
                    case NOT_LIKE -> "NOT " + like(condition.value().toString());
                    default -> operator.symbol() + " " + values.getFirst();
                };
    }

    private String text(String name, Condition condition) {
        boolean namesValues = condition.operator() == Operator.EQUAL || condition.operator() == Operator.IN;
        return namesValues ? trimmed(name) : "nullif(" + trimmed(name) + ", '')";
    }

    private String time(String name, Condition condition) {
        return isPattern(condition) ? text(name, condition) : timeOfDay(name);
    }

    private static boolean isPattern(Condition condition) {
        return condition.operator() == Operator.LIKE || condition.operator() == Operator.NOT_LIKE;
    }

    /** A column of times may be text in the database, perhaps without its seconds or with one digit for the hour. */
    String timeOfDay(String name) {
        return switch (dialect) {
            case SQLITE ->
                "strftime('%H:%M:%f', substr('0' || trim(" + name + "), instr(trim(" + name + "), ':') - 1))";
            case POSTGRESQL, DUCKDB -> "nullif(trim(" + name + "::text), '')::time";
            // MySQL would cast the result of nullif as a number.
            case MYSQL -> "CAST(CASE WHEN trim(" + name + ") <> '' THEN trim(" + name + ") END AS TIME(6))";
        };
    }

    /** A bound such as '18' is the start of a time. */
    String timeLiteral(Value time) {
        String text = dialect.text(TimeText.of(TimeText.microsOf(time)).toString());
        return dialect == Dialect.SQLITE ? timeOfDay(text) : "TIME " + text;
    }

    String trimmed(String name) {
        return switch (dialect) {
            case SQLITE -> "trim(" + name + ")";
            case POSTGRESQL, DUCKDB -> "trim(" + name + "::text COLLATE \"C\")";
            case MYSQL -> "trim(CONVERT(" + name + " USING utf8mb4) COLLATE utf8mb4_bin)";
        };
    }

    private String number(String name, Condition condition, boolean mayBeNaN) {
        boolean mayDiffer = condition.values().stream()
                .map(Value.Numeric.class::cast)
                .anyMatch(value -> !(value instanceof Value.Whole) || Math.abs(value.toDouble()) >= EXACT_IN_FLOAT);
        // NaN is above every number.
        boolean admitsNaN = mayBeNaN
                && !EnumSet.of(Operator.EQUAL, Operator.IN, Operator.BELOW, Operator.AT_MOST)
                        .contains(condition.operator());
        boolean needsInteger = condition.values().stream()
                .anyMatch(value -> value instanceof Value.Whole whole && Math.abs(whole.toDouble()) >= EXACT_IN_DOUBLE);
        String printed = switch (dialect) {
            case SQLITE -> name;
            case POSTGRESQL -> name + "::text::numeric";
            case DUCKDB -> needsInteger ? name : name + "::text::double";
            case MYSQL -> needsInteger ? name : "CAST(CAST(" + name + " AS CHAR) AS DOUBLE)";
        };
        if (admitsNaN && (dialect == Dialect.POSTGRESQL || (dialect == Dialect.DUCKDB && !needsInteger))) {
            return "nullif(" + printed + ", 'NaN')";
        }
        return mayDiffer ? printed : name;
    }

    String truth(String name) {
        return switch (dialect) {
            case SQLITE -> "lower(trim(" + name + "))";
            case POSTGRESQL, DUCKDB -> name + "::boolean";
            case MYSQL -> "lower(concat(" + name + "))";
        };
    }

    /** Where a database has no type for booleans, a column may hold words, digits or bits. */
    private Stream<String> spellings(Value value, Condition condition) {
        ColumnInfo column = table.column(condition.column());
        if (dialect == Dialect.DUCKDB
                && column.type() == ColumnType.TEXT
                && column.distinct() <= 2
                && value.toString().matches("(?i)yes|no|t|f")) {
            // DuckDB makes booleans of these words when it reads a file.
            return Stream.of(
                    dialect.literal(value),
                    "'" + Spelling.truthOf(value.toString()).orElseThrow() + "'");
        }
        if (column.type() == ColumnType.TIME && !isPattern(condition)) {
            return Stream.of(timeLiteral(value));
        }
        if (column.type() != ColumnType.BOOLEAN) {
            return Stream.of(
                    dialect == Dialect.SQLITE && isInMillis(condition)
                            ? normalTime(dialect.literal(value))
                            : dialect.literal(value));
        }
        String keyword = value.toString().toUpperCase(Locale.ROOT);
        int digit = keyword.equals("TRUE") ? 1 : 0;
        return switch (dialect) {
            case SQLITE -> Stream.of(dialect.literal(value), "'" + digit + "'");
            case POSTGRESQL, DUCKDB -> Stream.of(keyword);
            case MYSQL -> Stream.of(dialect.literal(value), "'" + digit + "'", "char(" + digit + ")");
        };
    }

    /** SQLite's functions take any ISO 8601 spelling, but only to the millisecond. */
    private static boolean isInMillis(Condition condition) {
        return condition.values().stream()
                .allMatch(value -> value instanceof Value.Timestamp time && time.epochMicros() % 1000 == 0);
    }

    static String normalTime(String expression) {
        return "strftime('%Y-%m-%dT%H:%M:%f', " + expression + ")";
    }

    /** SQLite's LIKE ignores letter case, and that of others would take a backslash for an escape. */
    String like(String pattern) {
        return dialect == Dialect.SQLITE
                ? "GLOB "
                        + dialect.text(pattern.replaceAll("[*?\\[]", "[$0]")
                                .replace('%', '*')
                                .replace('_', '?'))
                : "LIKE " + dialect.text(pattern.replace("|", "||")) + " ESCAPE '|'";
    }
}
