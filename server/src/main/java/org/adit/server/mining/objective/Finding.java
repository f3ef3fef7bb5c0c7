package org.adit.server.mining.objective;

import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Quality;

/**
 * A rule of the answer.
 *
 * @param value the objective's value in the rule's rows
 * @param quality as users see it
 */
public record Finding(Cover rule, Figures figures, double value, double quality) {
    /** With the value and the quality that follow from the lanes. */
    public static Finding of(Cover rule, Figures figures, Population all, Quality quality) {
        Objective objective = all.objective();
        double value = objective.value(figures);
        return new Finding(
                rule,
                figures,
                value,
                quality.reported(
                        objective.size(figures, all.total()),
                        objective.gain(figures, all.total()),
                        all.baseline(1),
                        value));
    }

    /** The same with its exact value, and so with the quality of that, where a quality is the value itself. */
    Finding withValue(double exact, Population all, Quality ranking) {
        Objective objective = all.objective();
        return new Finding(
                rule,
                figures,
                exact,
                ranking.reported(
                        objective.size(figures, all.total()),
                        objective.gain(figures, all.total()),
                        all.baseline(1),
                        exact));
    }

    public long rows() {
        return figures.rows();
    }

    /** The same rows in other words. */
    public Finding restatedAs(Cover other) {
        return new Finding(other, figures, value, quality);
    }
}
