package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.result.Result;

/**
 * Baskets with the antecedent tend to hold the consequent too.
 *
 * @param conviction infinite for a rule without exception
 * @param p of Fisher's exact test, one-sided, for this rule alone
 */
public record AssociationRule(
        List<String> antecedent,
        List<String> consequent,
        long count,
        double support,
        double confidence,
        double lift,
        double leverage,
        double conviction,
        double p) {
    /** Reads the result of the verb {@code associations}. */
    public static List<AssociationRule> allOf(Result result) {
        return result.map(row -> new AssociationRule(
                row.list(0, String.class),
                row.list(1, String.class),
                row.integer(2),
                row.real(3),
                row.real(4),
                row.real(5),
                row.real(6),
                row.cells().get(7) == null ? Double.POSITIVE_INFINITY : row.real(7),
                row.real(8)));
    }
}
