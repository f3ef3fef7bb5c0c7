package org.adit.server.mining.compare;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.rules.validation.ThresholdRounder;

/** Finds the groups in which a treatment's effect is not what it is elsewhere. An instance runs once. */
public final class EffectMiner {
    /** A fair experiment gets the warning about its arms this seldom. */
    private static final double IMBALANCE_LEVEL = 0.005;

    /** Below this standard score, two groups are taken to change by one factor. */
    private static final double SAME_FACTOR = 2.5;

    private final TwoSides arms;
    private final CompareSettings settings;
    private final Dispersion.Both dispersion;
    private final EffectObjective effects;

    public EffectMiner(TwoSides arms, CompareSettings settings) {
        this.arms = arms;
        this.settings = settings;
        this.dispersion = Dispersion.of(arms, settings.attributes());
        this.effects = new EffectObjective(arms, dispersion.ofValues());
    }

    public Effects run() {
        List<CauseSearch.Cause> causes = new CauseSearch(effects, settings.searched(), settings, 1)
                .find().stream()
                        .filter(cause -> standsOutWhole(cause) && !alwaysSucceeds(cause.rule()))
                        .sorted(Comparator.comparingDouble(CauseSearch.Cause::pValue)
                                .thenComparingDouble(cause -> -Math.abs(cause.score())))
                        .toList();
        ThresholdRounder rounder = new ThresholdRounder(
                arms.metric().data(), settings.attributes(), arms.objective().lanes());
        List<Effects.Effect> findings = causes.stream()
                .map(cause -> describe(
                        rounder.of(cause.rule()),
                        cause.pValue(),
                        settings.heldOut()
                                .map(heldOut ->
                                        OptionalDouble.of(CauseSearch.confirm(effects, cause, heldOut, causes.size())))
                                .orElse(OptionalDouble.empty())))
                .filter(finding -> finding.holdoutP().orElse(0) <= settings.alpha())
                .toList();
        Cover others =
                CauseSearch.outside(findings.stream().map(Effects.Effect::rule).toList());
        return new Effects(
                overall(),
                findings,
                findings.isEmpty() ? Optional.empty() : arms.difference(others, 1),
                areProportional(findings, others),
                imbalance(),
                causes.size() - findings.size());
    }

    /** Such a group, as buyers are among visitors, is made by the outcome. It has no effect only because it cannot have one. */
    private boolean alwaysSucceeds(Cover group) {
        Objective metric = arms.objective();
        return metric.isProportion() && metric.value(arms.metric().figures(group)) == 1;
    }

    /** Whether the groups differ only as their levels do, because the treatment multiplies them all alike. */
    private boolean areProportional(List<Effects.Effect> findings, Cover others) {
        return !findings.isEmpty()
                && arms.objective().averagesOverParts()
                && findings.stream().map(Effects.Effect::rule).allMatch(rule -> {
                    Shift own = effects.testedShiftOf(rule, rule);
                    Shift rest = effects.testedShiftOf(others, rule);
                    return own.from() > 0
                            && own.to() > 0
                            && rest.from() > 0
                            && rest.to() > 0
                            && Math.abs(own.scoreBeyondFactorOf(rest)) < SAME_FACTOR;
                });
    }

    /** A group is found among the rows that earlier ones leave, but shown with all its rows. Those must tell the same story. */
    private boolean standsOutWhole(CauseSearch.Cause cause) {
        Cover rule = cause.rule();
        if (arms.metric().figures(cause.own()).rows()
                == arms.metric().figures(rule).rows()) {
            return true;
        }
        double score = effects.testedScore(rule, Cover.ALL.difference(rule));
        return score * cause.score() > 0 && 2 * effects.chanceOf(score, rule) <= settings.alpha();
    }

    /** Measures groups that were chosen beforehand, each against all other rows. Their p-values allow for so many tests. */
    public Effects measure(List<Cover> rules, int tests) {
        return new Effects(
                overall(),
                rules.stream()
                        .map(rule -> describe(
                                rule,
                                Math.min(1, 2 * tests * effects.pValue(effects.rows(), rule, Cover.ALL, 1)),
                                OptionalDouble.empty()))
                        .toList(),
                Optional.empty(),
                false,
                imbalance(),
                0);
    }

    private Effects.Effect overall() {
        Shift shift = arms.objective().averagesOverParts()
                ? effects.testedShiftOf(Cover.ALL, Dispersion.NO_GROUP)
                : effects.exactShiftOf(Cover.ALL);
        return describe(Cover.ALL, Math.min(1, 2 * effects.chanceOf(shift.score(), Cover.ALL)), OptionalDouble.empty());
    }

    private Effects.Effect describe(Cover rule, double pValue, OptionalDouble holdoutP) {
        // The intervals of uneven trials allow for their spread already.
        double inflation = arms.objective().dispersionOfTrials().orElse(1) > 1
                ? 1
                : dispersion.ofValues().of(rule, Dispersion.NO_GROUP);
        return new Effects.Effect(
                rule,
                arms.value(rule, TwoSides.FIRST),
                arms.value(rule, TwoSides.SECOND),
                arms.difference(rule, inflation),
                arms.metric().rowsIn(rule.semijoin(arms.first())),
                arms.metric().rowsIn(rule.semijoin(arms.second())),
                pValue,
                settings.heldOut().flatMap(heldOut -> arms.difference(rule.semijoin(heldOut), inflation)),
                holdoutP);
    }

    private Optional<Effects.Imbalance> imbalance() {
        CompareSettings single = settings.forOneCondition(IMBALANCE_LEVEL);
        return settings.attributes().isEmpty()
                ? Optional.empty()
                : new CauseSearch(new ShareObjective(arms, dispersion.ofShares()), Cover.ALL, single, 1)
                        .find().stream()
                                .findFirst()
                                .map(cause -> new Effects.Imbalance(
                                        cause.rule(),
                                        arms.share(cause.rule(), TwoSides.FIRST),
                                        arms.share(cause.rule(), TwoSides.SECOND)));
    }
}
