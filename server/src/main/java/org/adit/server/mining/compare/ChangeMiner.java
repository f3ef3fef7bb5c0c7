package org.adit.server.mining.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.rules.validation.ThresholdRounder;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Explains a change in two steps. The first finds the groups whose share moved. The second takes those as strata, and finds the groups
 * that behave differently than the earlier period and that mix lead one to expect. An instance runs once.
 */
public final class ChangeMiner {
    /** So many groups are searched for even if fewer are shown, as a shift of mix that is not found would pass for a change of rates. */
    private static final int SEARCHED_GROUPS = 10;

    /** A finding must contribute this share of the change, or of the largest contribution. */
    private static final double MIN_CONTRIBUTION = 0.03;

    /** A share that moves changes the figure only if its group's level is not the usual one. This is the standard score needed of that. */
    private static final double DIFFERENT_LEVEL = 3;

    /** In millions of rows any share moves beyond chance. It must do so by this part of itself. */
    private static final double MIN_MOVE = 0.05;

    private final TwoSides periods;
    private final Objective metric;
    private final CompareSettings settings;
    private final Optional<Onset> onset;
    private final Dispersion.Both dispersion;
    private final ShareObjective shares;

    /** @param evidence a standard score, which ranks groups whose p-values are too small to tell apart */
    private record Candidate(
            Changes.Kind kind, SideObjective objective, CauseSearch.Cause cause, double evidence, double pValue) {}

    /** The clock is the column that tells when a cause began. */
    public ChangeMiner(TwoSides periods, CompareSettings settings, Optional<Attribute> clock) {
        this.periods = periods;
        this.metric = periods.objective();
        this.settings = settings;
        this.onset = clock.map(Onset::new);
        this.dispersion = Dispersion.of(periods, settings.attributes());
        this.shares = new ShareObjective(periods, dispersion.ofShares());
    }

    public Changes run() {
        CompareSettings search = settings.withTopOfAtLeast(SEARCHED_GROUPS);
        // A correlation is no average of its parts' correlations, and neither is any rate that stands for it.
        boolean hasMix = metric.averagesOverParts() || metric.isProportion();
        List<CauseSearch.Cause> moved = hasMix
                ? new CauseSearch(shares, search.searched(), search, 2)
                        .find().stream()
                                .filter(this::matters)
                                .limit(Strata.MAX_GROUPS)
                                .toList()
                : List.of();
        Strata strata = Strata.of(periods, rulesOf(moved));
        ChangeObjective rates = new ChangeObjective(periods, strata.parts(), dispersion.ofValues());
        List<CauseSearch.Cause> changed =
                periods.metric().varies() ? new RateSearch(rates, search, onset).find() : List.of();
        List<Candidate> strongest = Stream.concat(
                        moved.stream().map(this::ofMix), changed.stream().map(cause -> ofRate(rates, cause)))
                .sorted(Comparator.comparingDouble(Candidate::pValue)
                        .thenComparingDouble(candidate -> -candidate.evidence()))
                .toList();
        List<Candidate> kept = withoutSlight(strongest, strata, rates).stream()
                .limit(settings.top())
                .toList();
        ThresholdRounder rounder = new ThresholdRounder(periods.metric().data(), settings.attributes(), metric.lanes());
        List<Candidate> confirmed = new ArrayList<>();
        List<Changes.Change> findings = new ArrayList<>();
        for (Candidate candidate : kept) {
            OptionalDouble holdoutP = settings.heldOut().stream()
                    .mapToDouble(
                            rows -> CauseSearch.confirm(candidate.objective(), candidate.cause(), rows, kept.size()))
                    .findFirst();
            if (holdoutP.orElse(0) <= settings.alpha()) {
                findings.add(describe(
                        candidate,
                        rounder.of(candidate.cause().rule()),
                        contributionOf(candidate, confirmed, strata, rates),
                        holdoutP));
                confirmed.add(candidate);
            }
        }
        return changes(findings, strata, rates, rulesOf(changed), kept.size() - findings.size());
    }

    /** Measures groups that were chosen beforehand. Each is compared with the rows of no group of its kind, and none is dropped. */
    public Changes measure(List<Cover> rules, List<Changes.Kind> kinds) {
        Map<Boolean, List<Cover>> byKind = IntStream.range(0, rules.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        at -> kinds.get(at) == Changes.Kind.RATE, Collectors.mapping(rules::get, Collectors.toList())));
        List<Cover> moved = requireNonNull(byKind.get(false));
        List<Cover> changed = requireNonNull(byKind.get(true));
        Strata strata = Strata.of(periods, moved);
        ChangeObjective rates = new ChangeObjective(periods, strata.parts(), dispersion.ofValues());
        List<Candidate> all = Stream.concat(
                        given(shares, moved, rules.size()).stream().map(this::ofMix),
                        given(rates, changed, rules.size()).stream().map(cause -> ofRate(rates, cause)))
                .toList();
        List<Changes.Change> findings = IntStream.range(0, all.size())
                .mapToObj(at -> describe(
                        all.get(at),
                        all.get(at).cause().rule(),
                        contributionOf(all.get(at), all.subList(0, at), strata, rates),
                        OptionalDouble.empty()))
                .toList();
        return changes(findings, strata, rates, changed, 0);
    }

    /** The ways in which a group clearly differs, or else only its rate. */
    public List<Changes.Kind> kindsOf(Cover rule) {
        Candidate mix = ofMix(given(shares, List.of(rule), 1).getFirst());
        if (mix.evidence() < DIFFERENT_LEVEL) {
            return List.of(Changes.Kind.RATE);
        }
        return unstratified().pValueOfChange(rule) > settings.alpha()
                ? List.of(mix.kind())
                : List.of(mix.kind(), Changes.Kind.RATE);
    }

    private ChangeObjective unstratified() {
        return new ChangeObjective(periods, List.of(Cover.ALL), dispersion.ofValues());
    }

    private static List<Cover> rulesOf(List<CauseSearch.Cause> causes) {
        return causes.stream().map(CauseSearch.Cause::rule).toList();
    }

    private static List<CauseSearch.Cause> given(SideObjective objective, List<Cover> rules, int tests) {
        return IntStream.range(0, rules.size())
                .mapToObj(at -> {
                    Cover rule = rules.get(at);
                    Cover others = CauseSearch.outside(rules);
                    double score = objective.testedScore(rule, others);
                    return new CauseSearch.Cause(
                            rule,
                            rule.semijoin(CauseSearch.outside(rules.subList(0, at))),
                            others,
                            score,
                            Math.min(1, 2 * tests * objective.chanceOf(score, rule)));
                })
                .toList();
    }

    /** Drops the groups that contribute next to nothing, unless they come or go. */
    private List<Candidate> withoutSlight(List<Candidate> candidates, Strata strata, ChangeObjective rates) {
        if (!metric.averagesOverParts()) {
            return candidates;
        }
        double least = MIN_CONTRIBUTION
                * IntStream.range(0, candidates.size())
                        .mapToDouble(at ->
                                Math.abs(contributionOf(candidates.get(at), candidates.subList(0, at), strata, rates)))
                        .reduce(Math.abs(overall(TwoSides.SECOND) - overall(TwoSides.FIRST)), Math::max);
        List<Candidate> kept = new ArrayList<>();
        for (Candidate candidate : candidates) {
            if (Math.abs(contributionOf(candidate, kept, strata, rates)) >= least
                    || isOnOneSide(candidate.cause().rule())) {
                kept.add(candidate);
            }
        }
        return kept;
    }

    /** Rows in two findings of one kind count for the one that is shown first. */
    private double contributionOf(Candidate candidate, List<Candidate> earlier, Strata strata, ChangeObjective rates) {
        Cover own = candidate
                .cause()
                .rule()
                .semijoin(CauseSearch.outside(earlier.stream()
                        .filter(other -> other.kind() == candidate.kind())
                        .map(other -> other.cause().rule())
                        .toList()));
        if (candidate.kind() != Changes.Kind.RATE) {
            return strata.contributionOf(own);
        }
        double weight = periods.isTotal()
                ? periods.metric().observations().scale().weightOf((double)
                        periods.figures(own, TwoSides.SECOND).rows())
                : periods.share(own, TwoSides.SECOND);
        return weight == 0
                ? 0
                : weight * rates.shiftOf(rates.rows().figures(own)).change();
    }

    private double overall(int side) {
        return periods.value(Cover.ALL, side).orElseThrow();
    }

    private Changes changes(
            List<Changes.Change> findings, Strata strata, ChangeObjective rates, List<Cover> changed, int unconfirmed) {
        double explained = findings.stream()
                .mapToDouble(finding -> finding.contribution().orElse(0))
                .sum();
        Cover rest = CauseSearch.outside(changed);
        double ofRest = rates.pValueOfChange(rest);
        return new Changes(
                overall(TwoSides.FIRST),
                overall(TwoSides.SECOND),
                periods.isTotal()
                        ? unstratified().pValueOfTotal(Cover.ALL)
                        : unstratified().pValueOfChange(Cover.ALL),
                findings,
                overall(TwoSides.SECOND) - overall(TwoSides.FIRST) - explained,
                periods.isTotal() ? rates.pValueOfTotal(rest.semijoin(strata.unmoved())) : ofRest,
                ofRest <= settings.alpha() ? onset.flatMap(clock -> clock.ofAll(rates, rest)) : Optional.empty(),
                unconfirmed);
    }

    private boolean isOnOneSide(Cover group) {
        return periods.figures(group, TwoSides.FIRST).rows() == 0
                || periods.figures(group, TwoSides.SECOND).rows() == 0;
    }

    private boolean matters(CauseSearch.Cause cause) {
        return hasMoved(cause.rule()) && hasMoved(cause.own()) && levelScore(cause) >= DIFFERENT_LEVEL
                && !isReshuffled(cause.rule());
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
            return Math.abs(shares.testedScore(wider, outside)) < Math.min(DIFFERENT_LEVEL, Math.abs(moved) / 3)
                    && -Math.signum(moved) * shares.testedScore(neighbour, outside) >= DIFFERENT_LEVEL
                    && levelGap(rule, neighbour) < DIFFERENT_LEVEL;
        });
    }

    private boolean hasMoved(Cover group) {
        double from = periods.share(group, TwoSides.FIRST);
        return Math.abs(periods.share(group, TwoSides.SECOND) - from) >= MIN_MOVE * Math.min(from, 1 - from);
    }

    /** How clearly the group's earlier value differs from that of the other rows. That does not matter in a total, or for a group that comes or goes. */
    private double levelScore(CauseSearch.Cause cause) {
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

    /** A shift of mix needs both a share that moved and a level that differs, so the weaker evidence counts. */
    private Candidate ofMix(CauseSearch.Cause cause) {
        double ofLevel = levelScore(cause);
        return new Candidate(
                periods.isTotal() ? Changes.Kind.VOLUME : Changes.Kind.MIX,
                shares,
                cause,
                Math.min(Math.abs(cause.score()), ofLevel),
                Math.max(cause.pValue(), 2 * NormalDistribution.of(0, 1).survivalProbability(ofLevel)));
    }

    private static Candidate ofRate(ChangeObjective rates, CauseSearch.Cause cause) {
        return new Candidate(Changes.Kind.RATE, rates, cause, Math.abs(cause.score()), cause.pValue());
    }

    /** The share of Mondays, or of the night, rises and falls all the time, and so has no start. */
    private Optional<Condition> startOf(Candidate candidate) {
        boolean isPeriodic = candidate.kind() != Changes.Kind.RATE
                && candidate.cause().rule().allConditions().anyMatch(periods::isPeriodic);
        return isPeriodic
                ? Optional.empty()
                : onset.flatMap(clock -> clock.of(candidate.objective(), candidate.cause()));
    }

    private Changes.Change describe(Candidate candidate, Cover shown, double contribution, OptionalDouble holdoutP) {
        Cover rule = candidate.cause().rule();
        Population all = periods.metric();
        return new Changes.Change(
                shown,
                candidate.kind(),
                periods.value(rule, TwoSides.FIRST),
                periods.value(rule, TwoSides.SECOND),
                periods.share(rule, TwoSides.FIRST),
                periods.share(rule, TwoSides.SECOND),
                all.rowsIn(rule.semijoin(periods.first())),
                all.rowsIn(rule.semijoin(periods.second())),
                metric.averagesOverParts() ? OptionalDouble.of(contribution) : OptionalDouble.empty(),
                startOf(candidate),
                candidate.pValue(),
                holdoutP);
    }
}
