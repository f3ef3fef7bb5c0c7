package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/** Finds the groups whose share of the rows moved in a way that changes the figure, or in a total their number. */
final class MixSearch {
    /** A share that moves changes the figure only if its group's level is not the usual one. This is the standard score needed of that. */
    static final double DIFFERENT_LEVEL = 3;

    /** In millions of rows any share moves beyond chance. It must do so by this part of itself. */
    private static final double MIN_MOVE = 0.05;

    /** A group whose share moves by this much is one of the sides under another name. */
    private static final double WHOLE_SIDE = 0.98;

    /** Half of the level goes to the search for changes of rate. */
    private static final int SEARCHES = 2;

    private final TwoSides periods;
    private final Objective metric;
    private final Dispersion.Both dispersion;
    private final ShareObjective shares;
    private final Symptoms symptoms;

    MixSearch(TwoSides periods, Dispersion.Both dispersion) {
        this.periods = periods;
        this.metric = periods.objective();
        this.dispersion = dispersion;
        this.shares = new ShareObjective(periods, dispersion.ofShares());
        this.symptoms = new Symptoms(shares, dispersion.ofValues());
    }

    ShareObjective shares() {
        return shares;
    }

    List<CauseSearch.Cause> find(CompareSettings settings) {
        // A correlation is no average of its parts' correlations, and neither is any rate that stands for it.
        if (!metric.averagesOverParts() && !metric.isProportion()) {
            return List.of();
        }
        return new CauseSearch(shares, settings.searched(), settings, SEARCHES)
                .find().stream()
                        .filter(this::matters)
                        .flatMap(cause -> Stream.concat(oddPartOf(cause, settings).stream(), Stream.of(cause)))
                        .toList();
    }

    /** A new version may fail on one platform only. With no earlier rows to tell that, the other rows of its time do. */
    private Optional<CauseSearch.Cause> oddPartOf(CauseSearch.Cause cause, CompareSettings settings) {
        Cover rule = cause.rule();
        CompareSettings narrower = settings.forNarrowing(rule);
        if (periods.isTotal()
                || periods.figures(rule, TwoSides.FIRST).rows() > 0
                || narrower.depth() < 1
                || narrower.attributes().isEmpty()
                || !periods.metric().varies()) {
            return Optional.empty();
        }
        TwoSides versions = new TwoSides(
                periods.metric(),
                periods.second().semijoin(cause.others()),
                periods.second().semijoin(cause.own()),
                false);
        if (versions.value(Cover.ALL, TwoSides.FIRST).isEmpty()
                || versions.value(Cover.ALL, TwoSides.SECOND).isEmpty()) {
            return Optional.empty();
        }
        ChangeObjective gap = new ChangeObjective(
                versions,
                List.of(Cover.ALL),
                Dispersion.of(versions, narrower.attributes()).ofValues());
        return new CauseSearch(gap, settings.searched(), narrower, SEARCHES)
                .find().stream()
                        .findFirst()
                        .map(part -> new CauseSearch.Cause(
                                rule.semijoin(part.rule()),
                                cause.own().semijoin(part.rule()),
                                cause.others(),
                                cause.score(),
                                cause.pValue()));
    }

    /**
     * In a total, the rows outside some values, if those values went their own way. A channel that grows while all others shrink explains
     * no fall, and neither does the one country that has kept its rows.
     */
    Optional<CauseSearch.Cause> allBut(List<CauseSearch.Cause> moved) {
        if (!periods.isTotal()
                || moved.isEmpty()
                || !moved.stream()
                        .map(cause -> cause.rule().conditions())
                        .allMatch(conditions ->
                                conditions.size() == 1 && conditions.getFirst().operator() == Operator.EQUAL)) {
            return Optional.empty();
        }
        Cover others = Cover.allOf(moved.stream()
                .map(cause -> cause.rule().conditions().getFirst())
                .map(value -> Condition.of(value.column(), Operator.NOT_EQUAL, value.value()))
                .toList());
        double growth = growthScore(others);
        if (Math.abs(growth) < DIFFERENT_LEVEL
                || moved.stream()
                        .anyMatch(cause -> Math.signum(growth) * growthScore(cause.own()) >= DIFFERENT_LEVEL)) {
            return Optional.empty();
        }
        CauseSearch.Cause last = moved.getLast();
        return Optional.of(
                new CauseSearch.Cause(others, others, Cover.ALL.difference(others), -last.score(), last.pValue()));
    }

    /** The standard score of the change in a group's number of rows. */
    double growthScore(Cover group) {
        double before = (double) periods.figures(group, TwoSides.FIRST).rows();
        double after = (double) periods.figures(group, TwoSides.SECOND).rows();
        return before == after
                ? 0
                : (after - before)
                        / (before + after)
                        * Math.sqrt(periods.metric().observationsIn(group)
                                / dispersion.ofShares().of(group, Dispersion.NO_GROUP));
    }

    private boolean onlySeparates(Cover group) {
        return Math.abs(periods.share(group, TwoSides.SECOND) - periods.share(group, TwoSides.FIRST)) >= WHOLE_SIDE;
    }

    boolean isOnOneSide(Cover group) {
        return periods.figures(group, TwoSides.FIRST).rows() == 0
                || periods.figures(group, TwoSides.SECOND).rows() == 0;
    }

    private boolean matters(CauseSearch.Cause cause) {
        return !onlySeparates(cause.rule())
                && hasMoved(cause.rule())
                && hasMoved(cause.own())
                && levelScore(cause) >= DIFFERENT_LEVEL
                && !isReshuffled(cause.rule())
                && !symptoms.measuresABreak(cause.rule())
                && (isOnOneSide(cause.own()) || !symptoms.followsOutcome(cause));
    }

    /** Whether a group of a total only took its rows from a like group next to it, or lost them to one. */
    private boolean isReshuffled(Cover rule) {
        if (!periods.isTotal() || rule.conditions().size() < 2 || isOnOneSide(rule)) {
            return false;
        }
        return rule.parts().stream().anyMatch(part -> {
            Cover wider = rule.without(part);
            Cover outside = Cover.ALL.difference(wider);
            Cover neighbour = wider.difference(part);
            double moved = shares.testedScore(rule, outside);
            return symptoms.hasKeptItsShare(wider, rule, outside)
                    && -Math.signum(moved) * shares.testedScore(neighbour, outside) >= DIFFERENT_LEVEL
                    && levelGap(rule, neighbour) < DIFFERENT_LEVEL;
        });
    }

    private boolean hasMoved(Cover group) {
        double from = periods.share(group, TwoSides.FIRST);
        return Math.abs(periods.share(group, TwoSides.SECOND) - from) >= MIN_MOVE * Math.min(from, 1 - from);
    }

    /** How clearly the group's earlier value differs from that of the other rows. That does not matter in a total, or for a group that comes or goes. */
    double levelScore(CauseSearch.Cause cause) {
        if (periods.isTotal() || isOnOneSide(cause.own())) {
            return Double.POSITIVE_INFINITY;
        }
        return levelGap(cause.own(), cause.others());
    }

    private double levelGap(Cover group, Cover compared) {
        Figures own = periods.figures(group, TwoSides.FIRST);
        Figures others = periods.figures(compared, TwoSides.FIRST);
        double middle = (metric.value(own) + metric.value(others)) / 2;
        Shift levels = new Shift(
                metric.value(others),
                metric.value(own),
                metric.varianceAt(middle, others),
                metric.varianceAt(middle, own));
        double inflation = own.rows()
                / periods.metric().observationsIn(group.semijoin(periods.first()))
                * dispersion.ofValues().of(group, group);
        return Math.abs(levels.inflated(inflation, inflation).score());
    }
}
