package org.adit.server.mining.objective;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;

/**
 * A target as the user wrote it, with the rows that it is to be measured in.
 *
 * @param text without spaces around it
 */
record TargetText(String text, Cover where, Primitives data, Reporter reporter) {
    private static final Pattern LIKE_A_CONDITION =
            Pattern.compile("(?is).*([<>(\"]|!=|==|\\s(is|in|like|between|and|or)\\s).*");

    /** The rows that have a value for a target, and their number. */
    record ValuedRows(Cover cover, long count) {}

    static boolean looksLikeCondition(String text) {
        return LIKE_A_CONDITION.matcher(text).matches();
    }

    static String beforeEquals(String text) {
        return text.contains("=") ? text.substring(0, text.indexOf('=')).strip() : text;
    }

    /** The column that the whole text names. Fails if the text can only be a name, and is that of no column. */
    Optional<ColumnInfo> asColumn() {
        boolean isName = Spelling.match(text, data.table().columnNames()).isPresent()
                || (!looksLikeCondition(text) && !text.contains("="));
        return isName ? Optional.of(data.table().column(text)) : Optional.empty();
    }

    /** The rows with a value in each of these columns. Warns of the others, and fails if no row is left. */
    ValuedRows rowsWithValues(List<ColumnInfo> needed) {
        Cover rows = where.semijoin(Cover.allOf(needed.stream()
                .filter(column -> column.missing() > 0)
                .map(column -> Condition.of(column.name(), Operator.IS_NOT_MISSING))
                .toList()));
        long[] counts = data.count(List.of(where, rows));
        String names = needed.stream().map(ColumnInfo::name).collect(Collectors.joining(" or "));
        if (counts[1] == 0) {
            throw refusal(names + " has no value in any row; choose another target");
        }
        if (counts[1] < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - counts[1], "row") + " with no value for " + names);
        }
        return new ValuedRows(rows, counts[1]);
    }

    static AditException singleValue(String column, Value value) {
        return refusal(column + " has a single class, '" + Wording.shorten(value.toString())
                + "', in the rows searched, so no group can differ; choose a target that varies");
    }

    static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }
}
