package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * A rule of an answer.
 *
 * @param rule the conditions as text
 * @param target the class, condition or column that it explains
 * @param cover the number of rows that meet the conditions, or their weight, rounded
 * @param mean the target's rate, mean or other value in those rows, and {@code overall} in all
 * @param pValue allows for the whole search; null for a raw one, as are the ends of the 95% interval for the mean
 */
public record FoundRule(
        String rule,
        List<Condition> conditions,
        String target,
        long cover,
        double mean,
        double overall,
        double quality,
        @Nullable Double pValue,
        @Nullable Double low,
        @Nullable Double high) {
    /** Reads the result of the verb {@code rules}. */
    public static List<FoundRule> allOf(Result result) {
        List<String> names = result.fields().stream().map(Field::name).toList();
        boolean tested = names.contains("p_value");
        return result.map(row -> new FoundRule(
                row.text(names.indexOf("rule")),
                row.list(names.indexOf("conditions"), Condition.class),
                row.text(names.indexOf("target")),
                Math.round(row.real(names.indexOf("cover"))),
                row.real(names.indexOf(names.contains("rate") ? "rate" : names.contains("mean") ? "mean" : "value")),
                row.real(names.indexOf("overall")),
                row.real(names.indexOf("quality")),
                tested ? row.real(names.indexOf("p_value")) : null,
                tested ? row.real(names.indexOf("ci_low")) : null,
                tested ? row.real(names.indexOf("ci_high")) : null));
    }
}
