package org.adit.server.mining.objective;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.observation.Observations;

/**
 * A target as the user wrote it, with the rows that it is to be measured in.
 *
 * @param text without spaces around it
 */
record TargetText(String text, Cover where, Observations observations, Reporter reporter) {
    private static final Pattern LIKE_A_CONDITION =
            Pattern.compile("(?is).*([<>(\"]|!=|==|\\s(is|in|like|between|and|or)\\s).*");

    private static final Pattern ARITHMETIC = Pattern.compile("[-+*/]");

    /** The rows that have a value for a target, and their number. */
    record ValuedRows(Cover cover, long count) {}

    static boolean looksLikeCondition(String text) {
        return LIKE_A_CONDITION.matcher(text).matches();
    }

    static String beforeEquals(String text) {
        return text.contains("=") ? text.substring(0, text.indexOf('=')).strip() : text;
    }

    Primitives data() {
        return observations.data();
    }

    /** Whether the text starts with a column and an equals sign, unless spaces around that sign set two columns apart. */
    boolean namesValue() {
        List<String> columns = data().table().columnNames();
        if (!text.contains("=") || Spelling.match(beforeEquals(text), columns).isEmpty()) {
            return false;
        }
        String value = text.substring(text.indexOf('=') + 1);
        return !(text.contains(" = ")
                && value.startsWith(" ")
                && Value.parseNumber(value.strip()).isEmpty()
                && Spelling.match(value.strip(), columns).isPresent());
    }

    /** The column that the whole text names, or that holds its expression. A condition is none. Fails if the text can be nothing else. */
    Optional<ColumnInfo> asColumn() {
        TableInfo table = data().table();
        if (Spelling.match(text, table.columnNames())
                .filter(name -> !isCondition(name))
                .isPresent()) {
            return Optional.of(table.column(text));
        }
        if (namesValue()) {
            return Optional.empty();
        }
        Formula formula;
        try {
            formula = Formulas.parse(text, data());
        } catch (AditException noFormula) {
            if (looksLikeCondition(text) || text.contains("=")) {
                return Optional.empty();
            }
            if (ARITHMETIC.matcher(text).find()) {
                throw noFormula;
            }
            return Optional.of(table.column(text));
        }
        if (formula instanceof Formula.Constant) {
            return Optional.of(table.column(text));
        }
        return formula instanceof Formula.Call && formula.type() == ColumnType.BOOLEAN
                ? Optional.empty()
                : Optional.of(Formulas.column(formula, data()));
    }

    private boolean isCondition(String column) {
        return Formulas.isUnnamed(column, Formulas.definitions(data()))
                && data().table().column(column).type() == ColumnType.BOOLEAN;
    }

    void requireFinite(Cover rows, ColumnInfo column) {
        long[] counts = data().count(List.of(rows, rows.semijoin(Amounts.finite(column.name()))));
        if (counts[1] < counts[0]) {
            throw refusal(column.name() + " has infinite values; leave them out with --where");
        }
    }

    /** The rows with a value in each of these columns. Warns of the others, and fails if no row is left. */
    ValuedRows rowsWithValues(List<ColumnInfo> needed) {
        Cover rows = where.semijoin(Cover.allOf(needed.stream()
                .filter(column -> column.missing() > 0)
                .map(column -> Condition.of(column.name(), Operator.IS_NOT_MISSING))
                .toList()));
        long[] counts = observations.table().count(List.of(observations.present(where), observations.present(rows)));
        String names = needed.stream()
                .filter(column -> counts[1] == 0 || column.missing() > 0)
                .map(ColumnInfo::name)
                .collect(Collectors.joining(" or "));
        if (counts[1] == 0) {
            throw refusal(names + " has no value in any row; choose another target");
        }
        if (counts[1] < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - counts[1], "row") + " with no value for " + names);
        }
        return new ValuedRows(rows, observations.isWeighted() ? data().count(List.of(rows))[0] : counts[1]);
    }

    static AditException singleValue(String column, Value value) {
        return refusal(column + " has a single class, '" + Wording.shorten(value.toString())
                + "', in the rows searched, so no group can differ; choose a target that varies");
    }

    static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }
}
