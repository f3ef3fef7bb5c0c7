package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * What a synopsis says of a condition: its rows, or the measure's sum.
 *
 * @param exact the true answer, if it was asked for
 */
public record Estimate(
        String query, double estimate, @Nullable Double exact) {
    /** Reads the result of the verb {@code estimate}. */
    public static List<Estimate> allOf(Result result) {
        int estimate = result.indexOf("estimate");
        return result.map(row -> new Estimate(
                row.text(0),
                row.real(estimate),
                row.cells().size() > estimate + 1 ? Double.valueOf(row.real(estimate + 1)) : null));
    }
}
