package org.adit.server.mining.compare;

import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;

/**
 * A metric in the rows of two sides. The first is the earlier period or the control arm.
 *
 * @param metric its population is the rows of either side
 * @param isTotal whether the question is about the sum whose mean the metric is
 */
public record TwoSides(Population metric, Cover first, Cover second, boolean isTotal) {
    public static final int FIRST = 0;
    public static final int SECOND = 1;

    public Objective objective() {
        return metric.objective();
    }

    public Cover side(int side) {
        return side == FIRST ? first : second;
    }

    public Figures figures(Cover group, int side) {
        return metric.figures(group.semijoin(side(side)));
    }

    /** The target in a group's rows on one side. A total of no rows is 0, and any other target has no value there. */
    public OptionalDouble value(Cover group, int side) {
        Optional<IntervalEstimate> estimate = metric.estimate(group.semijoin(side(side)));
        if (isTotal) {
            String column = objective().columns().iterator().next();
            return OptionalDouble.of(metric.observations()
                    .scale()
                    .weightOf(metric.totals(group.semijoin(side(side)), column).sum())
                    .doubleValue());
        }
        return estimate.map(known -> OptionalDouble.of(known.value())).orElse(OptionalDouble.empty());
    }

    /** A group's share of its side's rows, or of the denominator of a ratio. */
    public double share(Cover group, int side) {
        return objective().denominator(figures(group, side)) / objective().denominator(figures(Cover.ALL, side));
    }

    /** Whether a condition is on a part of the calendar that comes round often, as the weekday and the hour do. */
    boolean isPeriodic(Condition condition) {
        return isCalendarPart(condition.column(), Operation.WEEKDAY)
                || isCalendarPart(condition.column(), Operation.HOUR);
    }

    boolean isCalendarPart(String column, Operation part) {
        return Formulas.definitions(metric.observations().table()).get(column) instanceof Formula.Call call
                && call.operation() == part;
    }

    /** The second side's value less the first's, with the interval that follows from theirs (Zou and Donner, 2008). */
    public Optional<IntervalEstimate> difference(Cover group, double inflation) {
        return metric.estimate(group.semijoin(first))
                .flatMap(from -> metric.estimate(group.semijoin(second)).map(to -> {
                    double gap = to.value() - from.value();
                    double widening = Math.sqrt(Math.max(1, inflation));
                    return new IntervalEstimate(
                            gap,
                            gap - widening * Math.hypot(to.value() - to.low(), from.high() - from.value()),
                            gap + widening * Math.hypot(to.high() - to.value(), from.value() - from.low()));
                }));
    }
}
