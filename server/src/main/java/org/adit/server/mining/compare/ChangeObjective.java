package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;

/**
 * Groups that behave differently than before. A group must have changed itself, and more than the other rows, however "more" is
 * meant. All rates may fall by two points, or by a fifth, or all failures may double. Each is the same change everywhere, and
 * each looks uneven on the other two scales. So the weakest of the scores counts.
 */
final class ChangeObjective extends SideObjective {
    private static final double FEW_OTHERS = 0.25;

    ChangeObjective(TwoSides periods, List<Cover> strata, Dispersion dispersion) {
        super(periods, strata, dispersion);
    }

    private static double score(Shift group, Shift others, boolean isProportion) {
        double score = Shift.weaker(group.score(), group.scoreBeyond(others));
        if (score != 0 && group.from() >= 0 && group.to() >= 0 && others.from() > 0 && others.to() > 0) {
            score = Shift.weaker(score, group.scoreBeyondFactorOf(others));
        }
        return isProportion && score != 0 && others.from() < 1
                ? Shift.weaker(score, -group.complement().scoreBeyondFactorOf(others.complement()))
                : score;
    }

    @Override
    double score(Figures group, Figures others) {
        Shift own = shiftOf(group);
        Shift rest = shiftOf(others);
        double ratio = (double) others.rows() / group.rows();
        return isAllThatCanChange(own, rest, ratio)
                        || (metric.isProportion() && isAllThatCanChange(own.complement(), rest.complement(), ratio))
                ? 0
                : score(own, rest, metric.isProportion());
    }

    /**
     * Rows at 0 fit any factor, so they must not make a finding of all others. They could not have fallen, but they could have risen, so
     * for a rise they must be few.
     *
     * @param ratio of the other rows to the group's
     */
    private static boolean isAllThatCanChange(Shift own, Shift rest, double ratio) {
        return own.from() > 0 && Math.min(rest.from(), rest.to()) == 0 && ratio < (own.change() < 0 ? 1 : FEW_OTHERS);
    }

    /** The same with each stratum divided further, if there are lanes enough. */
    Optional<ChangeObjective> dividedBy(List<Cover> groups) {
        List<Cover> parts = Stream.concat(groups.stream(), Stream.of(CauseSearch.outside(groups)))
                .flatMap(part -> strata.stream().map(part::semijoin))
                .toList();
        return parts.size() > Strata.room(sides)
                ? Optional.empty()
                : Optional.of(new ChangeObjective(sides, parts, dispersion));
    }

    @Override
    double testedScore(Cover group, Cover others) {
        double score = score(testedShiftOf(group, group), testedShiftOf(others, group), metric.isProportion());
        return metric.averagesOverParts()
                ? score
                : Shift.weaker(score, score(exactShiftOf(group), exactShiftOf(others), false));
    }

    /** That some rows have not changed, in either direction, once shifts between the strata are taken out. */
    double pValueOfChange(Cover rows) {
        Shift shift = metric.averagesOverParts() ? testedShiftOf(rows, Dispersion.NO_GROUP) : exactShiftOf(rows);
        return Math.min(1, 2 * chanceOf(shift.score(), rows));
    }

    /** The same for their total, which changes with their number as well as with their mean. */
    double pValueOfTotal(Cover rows) {
        Shift mean = testedShiftOf(rows, Dispersion.NO_GROUP);
        double before = (double) sides.figures(rows, TwoSides.FIRST).rows();
        double after = (double) sides.figures(rows, TwoSides.SECOND).rows();
        // With as many rows on both sides, as two months of days have, only their mean can have changed.
        double perObservation = dispersion.isFromCells() || before == after
                ? 0
                : sides.metric().figures(rows).rows() / sides.metric().observationsIn(rows);
        Shift total = new Shift(
                before * mean.from(),
                after * mean.to(),
                before * (before * mean.fromVariance() + perObservation * mean.from() * mean.from()),
                after * (after * mean.toVariance() + perObservation * mean.to() * mean.to()));
        return Math.min(1, 2 * chanceOf(total.score(), rows));
    }

    /** How much more a group has changed than the other rows: as a factor's logarithm where the values are positive, and else as a difference. */
    double excess(Figures group, Figures others) {
        Shift own = shiftOf(group);
        Shift rest = shiftOf(others);
        return rest.from() > 0 && rest.to() > 0 && own.from() >= 0 && own.to() >= 0
                ? logFactor(own) - logFactor(rest)
                : own.change() - rest.change();
    }

    /** A value of 0 is taken to be as large as its own error. */
    private static double logFactor(Shift shift) {
        double least = Math.min(shift.fromVariance(), shift.toVariance()) / Math.max(shift.from(), shift.to());
        return Math.log((shift.to() + least) / (shift.from() + least));
    }
}
