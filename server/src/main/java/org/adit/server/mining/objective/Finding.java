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
    public static Finding of(Cover rule, Figures figures, Objective objective, Quality quality) {
        double value = objective.value(figures);
        Figures total = objective.total();
        return new Finding(
                rule,
                figures,
                value,
                quality.reported(
                        (double) figures.rows(), objective.gain(figures, total), objective.baseline(total, 1), value));
    }

    public long rows() {
        return figures.rows();
    }

    /** The same rows in other words. */
    public Finding restatedAs(Cover other) {
        return new Finding(other, figures, value, quality);
    }
}
