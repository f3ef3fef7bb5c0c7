package org.adit.server.mining.sql;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Operation;

/** Writes a formula so that a database computes what Adit does: in doubles, with NULL for a missing operand or a division by zero. */
record FormulaSql(Sql sql) {
    /** SQLite has no function that splits text, and the expression doubles in length for each part that it skips. */
    private static final int MAX_SQLITE_PART = 6;

    private String pick(String sqlite, String postgresql, String duckdb, String mysql) {
        return switch (sql.dialect()) {
            case SQLITE -> sqlite;
            case POSTGRESQL -> postgresql;
            case DUCKDB -> duckdb;
            case MYSQL -> mysql;
        };
    }

    private String of(Formula formula) {
        return switch (formula) {
            case Formula.Constant constant -> constant(constant);
            case Formula.Column column ->
                sql.definitions().containsKey(column.name())
                        ? of(requireNonNull(sql.definitions().get(column.name())))
                        : column(column);
            case Formula.Call call ->
                call.operation().isTest()
                        ? "(" + test(call.operation(), call.arguments()) + ")"
                        : call(call, operands(call.arguments()));
        };
    }

    private String constant(Formula.Constant constant) {
        String literal = sql.dialect().literal(constant.value());
        return switch (constant.type()) {
            case BOOLEAN -> constant.value().toString().toUpperCase(Locale.ROOT);
            case TIME -> sql.timeLiteral(constant.value());
            case DATE -> pick(literal, "DATE " + literal, "DATE " + literal, "DATE " + literal);
            case TIMESTAMP -> timestamp(literal);
            // Two minus signs in a row would start a comment.
            case NUMBER -> literal.startsWith("-") ? "(" + literal + ")" : literal;
            case TEXT -> literal;
        };
    }

    private String column(Formula.Column column) {
        String name = sql.dialect().identifier(column.name());
        return switch (column.type()) {
            case NUMBER ->
                pick(
                        name,
                        "nullif(" + name + "::text::float8, 'NaN')",
                        "nullif(" + name + "::text::double, 'NaN')",
                        "CAST(CAST(" + name + " AS CHAR) AS DOUBLE)");
            case TEXT -> "nullif(" + sql.trimmed(name) + ", '')";
            case BOOLEAN ->
                pick(
                        "(" + sql.truth(name) + " IN ('true', '1'))",
                        sql.truth(name),
                        sql.truth(name),
                        "(" + sql.truth(name) + " IN ('true', '1', char(1)))");
            case DATE -> date(name);
            case TIMESTAMP -> timestamp(name);
            case TIME -> sql.timeOfDay(name);
        };
    }

    private String date(String time) {
        return pick("date(" + time + ")", time + "::date", time + "::date", "date(" + time + ")");
    }

    private String timestamp(String time) {
        return pick(
                Sql.normalTime(time), time + "::timestamp", time + "::timestamp", "CAST(" + time + " AS DATETIME(6))");
    }

    private String real(String number) {
        return pick(
                "CAST(" + number + " AS REAL)",
                number + "::float8",
                number + "::double",
                "CAST(" + number + " AS DOUBLE)");
    }

    private String whole(String number) {
        return pick(
                "CAST(" + number + " AS INTEGER)",
                "trunc(" + number + ")::int",
                "trunc(" + number + ")::int",
                "truncate(" + number + ", 0)");
    }

    /** Dates become timestamps beside timestamps. */
    private List<String> operands(List<Formula> formulas) {
        boolean hasTimestamp = formulas.stream().anyMatch(formula -> formula.type() == ColumnType.TIMESTAMP);
        return formulas.stream()
                .map(formula -> hasTimestamp && formula.type() == ColumnType.DATE
                        ? timestamp("(" + of(formula) + ")")
                        : of(formula))
                .toList();
    }

    String test(Operation test, List<Formula> arguments) {
        List<String> parts = operands(arguments);
        String others = String.join(", ", parts.subList(1, parts.size()));
        return parts.getFirst() + " "
                + switch (test) {
                    case IS_MISSING -> "IS NULL";
                    case IS_NOT_MISSING -> "IS NOT NULL";
                    case IN -> "IN (" + others + ")";
                    case NOT_IN -> "NOT IN (" + others + ")";
                    case LIKE, NOT_LIKE ->
                        (test == Operation.LIKE ? "" : "NOT ")
                                + sql.like(constantOf(arguments.getLast(), "a pattern")
                                        .toString());
                    case NOT_EQUAL -> "<> " + others;
                    default -> test.asOperator().symbol() + " " + others;
                };
    }

    private Value constantOf(Formula formula, String use) {
        if (formula instanceof Formula.Constant constant) {
            return constant.value();
        }
        throw unwritable("compute " + use + " from " + formula);
    }

    private AditException unwritable(String what) {
        return new AditException(
                ErrorCode.BAD_ARGUMENT,
                "SQL for " + sql.dialect().title() + " cannot " + what
                        + "; store the column with load --derive, and search the stored table");
    }

    private String call(Formula.Call call, List<String> parts) {
        String first = parts.getFirst();
        String last = parts.getLast();
        String all = "(" + String.join(", ", parts) + ")";
        return switch (call.operation()) {
            case AND -> "(" + first + " AND " + last + ")";
            case OR -> "(" + first + " OR " + last + ")";
            case EXCEPT -> "(" + first + " AND (" + last + " IS NOT TRUE))";
            case NOT -> "(NOT " + first + ")";
            case ADD, SUBTRACT -> sum(call, first, last);
            case MULTIPLY -> "(" + real(first) + " * " + last + ")";
            case DIVIDE -> "(" + real(first) + " / nullif(" + last + ", 0))";
            case NEGATE -> "(-" + first + ")";
            case ABS -> "abs" + all;
            case ROUND ->
                round(
                        first,
                        parts.size() == 1
                                ? 0
                                : (int) ((Value.Numeric)
                                                constantOf(call.arguments().getLast(), "the decimals"))
                                        .toDouble());
            case LOG -> "(CASE WHEN " + first + " > 0 THEN ln(" + real(first) + ") END)";
            case LEAST, GREATEST -> extreme(call.operation() == Operation.LEAST, parts, all);
            case COALESCE -> present(call, "coalesce" + all);
            case IF ->
                present(
                        call,
                        "(CASE " + first + " WHEN TRUE THEN " + parts.get(1) + " WHEN FALSE THEN " + last + " END)");
            case YEAR -> field("year", "%Y", first);
            case QUARTER ->
                sql.dialect() == Dialect.SQLITE
                        ? "((" + field("month", "%m", first) + " + 2) / 3)"
                        : field("quarter", "", first);
            case MONTH -> field("month", "%m", first);
            case DAY -> field("day", "%d", first);
            case HOUR -> field("hour", "%H", first);
            case WEEKDAY ->
                "substr('sunmontuewedthufrisat', 3 * "
                        + (sql.dialect() == Dialect.MYSQL
                                ? "(dayofweek(" + first + ") - 1)"
                                : field("dow", "%w", first))
                        + " + 1, 3)";
            case DATE -> date("(" + first + ")");
            case LOWER ->
                pick(
                        "lower" + all,
                        "(lower(" + first + " COLLATE \"default\") COLLATE \"C\")",
                        "lower" + all,
                        "lower" + all);
            case LENGTH -> (sql.dialect() == Dialect.MYSQL ? "char_length" : "length") + all;
            case LEFT ->
                text("substr(" + first + ", 1, " + whole("(CASE WHEN " + last + " < 0 THEN 0 ELSE " + last + " END)")
                        + ")");
            case SPLIT_PART ->
                text(splitPart(first, parts.get(1), (int)
                        ((Value.Numeric) constantOf(call.arguments().getLast(), "the number of a part")).toDouble()));
            default -> throw unwritable("compute " + call);
        };
    }

    private static String text(String text) {
        return "nullif(trim(" + text + "), '')";
    }

    private static String present(Formula.Call call, String choice) {
        return call.type() == ColumnType.TEXT ? text(choice) : choice;
    }

    private String field(String name, String code, String time) {
        String extracted = "extract(" + name + " FROM " + time + ")";
        return pick(
                "CAST(strftime('" + code + "', " + time + ") AS INTEGER)", extracted + "::int", extracted, extracted);
    }

    private String sum(Formula.Call call, String left, String right) {
        String sign = call.operation() == Operation.ADD ? "+" : "-";
        ColumnType type = call.first().type();
        if (type == ColumnType.NUMBER) {
            return "(" + real(left) + " " + sign + " " + right + ")";
        }
        if (call.type() == ColumnType.NUMBER) {
            boolean isTime = type == ColumnType.TIME;
            String later = isTime ? left : timestamp("(" + left + ")");
            String earlier = isTime ? right : timestamp("(" + right + ")");
            return "("
                    + pick(
                            "round((julianday(" + left + ") - julianday(" + right + ")) * 864e5) / 864e5",
                            "extract(epoch FROM " + later + " - " + earlier + ")::float8 / 86400",
                            "(epoch_us(" + later + ") - epoch_us(" + earlier + ")) / 864e8",
                            isTime
                                    ? "(time_to_sec(" + left + ") - time_to_sec(" + right + ")) / 864e2"
                                    : "timestampdiff(MICROSECOND, " + right + ", " + left + ") / 864e8")
                    + ")";
        }
        String days = "(" + sign + right + ")";
        String moved = "("
                + pick(
                        "julianday(" + left + ") + " + days,
                        "(" + left + ")::timestamp + " + days + " * interval '1 day'",
                        "(" + left + ")::timestamp + to_microseconds((" + days + " * 864e8)::bigint)",
                        "timestampadd(MICROSECOND, round(" + days + " * 864e8), " + left + ")")
                + ")";
        return type == ColumnType.DATE ? date(moved) : timestamp(moved);
    }

    /** The number is rounded as a decimal, as it is printed. */
    private String round(String number, int decimals) {
        return pick(
                decimals >= 0
                        ? "round(" + number + ", " + decimals + ")"
                        : "(round(" + number + " / 1e" + -decimals + ") * 1e" + -decimals + ")",
                "round(" + number + "::text::numeric, " + decimals + ")::float8",
                "round(" + number + "::text::decimal(38, 18), " + decimals + ")::text::double",
                real("round(CAST(" + number + " AS DECIMAL(65, 30)), " + decimals + ")"));
    }

    private String extreme(boolean isLeast, List<String> parts, String all) {
        String standard = (isLeast ? "least" : "greatest") + all;
        String ofPresent = parts.stream()
                .map(part -> part + " IS NOT NULL")
                .collect(Collectors.joining(" AND ", "(CASE WHEN ", " THEN " + standard + " END)"));
        return pick((isLeast ? "min" : "max") + all, ofPresent, ofPresent, standard);
    }

    private String splitPart(String text, String separator, int number) {
        if (number == 0) {
            return "NULL";
        }
        if (sql.dialect() == Dialect.MYSQL) {
            String before = "substring_index(" + text + ", " + separator + ", " + number + ")";
            String hasPart = Math.abs(number) == 1
                    ? "TRUE"
                    : "char_length(substring_index(" + text + ", " + separator + ", "
                            + (number - Integer.signum(number)) + ")) < char_length(" + text + ")";
            return "CASE WHEN " + hasPart + " THEN substring_index(" + before + ", " + separator + ", "
                    + -Integer.signum(number) + ") END";
        }
        if (sql.dialect() != Dialect.SQLITE) {
            return "split_part(" + text + ", " + separator + ", " + number + ")";
        }
        if (number < 0 || number > MAX_SQLITE_PART) {
            throw unwritable("take part " + number + " of a text");
        }
        String rest = text + (" || " + separator).repeat(number);
        for (int part = 1; part < number; part++) {
            rest = "substr(" + rest + ", instr(" + rest + ", " + separator + ") + length(" + separator + "))";
        }
        return "substr(" + rest + ", 1, instr(" + rest + ", " + separator + ") - 1)";
    }
}
