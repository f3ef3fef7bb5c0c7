package org.adit.server.mining.synopsis;

import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.server.formula.LikePattern;
import org.jspecify.annotations.Nullable;

/** Tests single values against conditions, as the engine tests columns. */
public final class ConditionMatcher {
    private ConditionMatcher() {}

    public static boolean meetsAll(List<Condition> conditions, @Nullable Value value) {
        return conditions.stream().allMatch(condition -> meets(condition, value));
    }

    /**
     * Whether no row can meet all the conditions, because the value of an equality fails another condition on its
     * column.
     */
    public static boolean contradict(List<Condition> conditions) {
        return conditions.stream()
                .anyMatch(fixed ->
                        fixed.operator() == Operator.EQUAL && !meetsAll(on(fixed.column(), conditions), fixed.value()));
    }

    public static boolean meets(Condition condition, @Nullable Value value) {
        if (value == null) {
            return condition.operator() == Operator.IS_MISSING;
        }
        return switch (condition.operator()) {
            case EQUAL, IN -> condition.values().contains(value);
            case NOT_EQUAL, NOT_IN -> !condition.values().contains(value);
            case AT_LEAST -> value.compareTo(condition.value()) >= 0;
            case ABOVE -> value.compareTo(condition.value()) > 0;
            case AT_MOST -> value.compareTo(condition.value()) <= 0;
            case BELOW -> value.compareTo(condition.value()) < 0;
            case LIKE, NOT_LIKE ->
                new LikePattern(condition.value().toString()).matches(value.toString())
                        == (condition.operator() == Operator.LIKE);
            case IS_NOT_MISSING -> true;
            case IS_MISSING, SAMPLE -> false;
        };
    }

    public static List<Condition> on(String column, List<Condition> conditions) {
        return conditions.stream()
                .filter(condition -> condition.column().equals(column))
                .toList();
    }
}
