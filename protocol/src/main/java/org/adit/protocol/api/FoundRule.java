package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;

/**
 * A rule of an answer.
 *
 * @param rule the conditions as text
 * @param cover the number of rows that meet them
 * @param mean the target's rate or mean in those rows, and {@code overall} in all
 */
public record FoundRule(
        String rule, List<Condition> conditions, long cover, double mean, double overall, double quality) {
    /** Reads the result of the verb {@code rules}. */
    public static List<FoundRule> allOf(Result result) {
        List<String> names = result.fields().stream().map(Field::name).toList();
        return result.map(row -> new FoundRule(
                row.text(names.indexOf("rule")),
                row.list(names.indexOf("conditions"), Condition.class),
                row.integer(names.indexOf("cover")),
                row.real(names.indexOf(names.contains("rate") ? "rate" : "mean")),
                row.real(names.indexOf("overall")),
                row.real(names.indexOf("quality"))));
    }
}
