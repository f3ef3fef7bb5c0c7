package org.adit.server.mining.rules.validation;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Tally;

/**
 * What some rules cover together.
 *
 * @param sign 1 for rules with high values, and -1 for low ones
 * @param ofTotal their share of the target's total, such as of all responders, if it has one
 * @param ofBase their share of the rows, or of the denominator of a ratio
 */
public record Reach(int sign, int rules, Tally tally, double value, OptionalDouble ofTotal, double ofBase) {
    /** Nothing if the rules have no rows. */
    public static Optional<Reach> of(Population all, List<Cover> rules, int sign) {
        Cover any = Cover.union(rules);
        return all.estimate(any)
                .map(estimate -> new Reach(
                        sign,
                        rules.size(),
                        all.tally(any),
                        estimate.value(),
                        all.objective().shareOfTotal(all.figures(any)),
                        all.objective().denominator(all.figures(any))
                                / all.objective().denominator(all.total())));
    }
}
