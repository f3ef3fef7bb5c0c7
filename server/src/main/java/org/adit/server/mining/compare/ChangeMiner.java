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
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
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

    private final TwoSides periods;
    private final Objective metric;
    private final CompareSettings settings;
    private final Optional<Onset> onset;
    private final Dispersion.Both dispersion;
    private final MixSearch mix;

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
        this.mix = new MixSearch(periods, dispersion);
    }

    public Changes run() {
        CompareSettings search = settings.withTopOfAtLeast(SEARCHED_GROUPS);
        List<CauseSearch.Cause> moved = mix.find(search);
        Strata strata = Strata.of(periods, rulesOf(moved));
        ChangeObjective rates = new ChangeObjective(periods, strata.parts(), dispersion.ofValues());
        List<CauseSearch.Cause> changed =
                periods.metric().varies() ? new RateSearch(rates, search, onset).find() : List.of();
        List<Candidate> strongest = Stream.concat(
                        Stream.concat(moved.stream(), mix.allBut(moved).stream())
                                .map(this::ofMix),
                        changed.stream().map(cause -> ofRate(rates, cause)))
                .sorted(Comparator.comparingDouble(Candidate::pValue)
                        .thenComparingDouble(candidate -> -candidate.evidence()))
                .toList();
        List<Candidate> large = withoutSlight(strongest, strata, rates);
        List<Candidate> kept = large.stream().limit(settings.top()).toList();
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
                        confirmed,
                        contributionOf(candidate, confirmed, strata, rates),
                        holdoutP));
                confirmed.add(candidate);
            }
        }
        return changes(
                findings, strata, rates, rulesOf(changed), kept.size() - findings.size(), large.size() - kept.size());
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
                        given(mix.shares(), moved, rules.size()).stream().map(this::ofMix),
                        given(rates, changed, rules.size()).stream().map(cause -> ofRate(rates, cause)))
                .toList();
        List<Changes.Change> findings = IntStream.range(0, all.size())
                .mapToObj(at -> describe(
                        all.get(at),
                        all.get(at).cause().rule(),
                        all.subList(0, at),
                        contributionOf(all.get(at), all.subList(0, at), strata, rates),
                        OptionalDouble.empty()))
                .toList();
        return changes(findings, strata, rates, changed, 0, 0);
    }

    /**
     * Measures groups that may overlap, each by itself, in the ways in which it clearly differs or else by its rate. Shifts of mix are
     * searched for and taken out as in {@link #run}, or they would pass for a change of every group's rate.
     */
    public Changes explain(List<Cover> rules) {
        Strata strata = Strata.of(periods, rulesOf(mix.find(settings.withTopOfAtLeast(SEARCHED_GROUPS))));
        ChangeObjective rates = new ChangeObjective(periods, strata.parts(), dispersion.ofValues());
        List<Changes.Change> findings = new ArrayList<>();
        for (Cover rule : rules) {
            Candidate share = ofMix(given(mix.shares(), List.of(rule), 1).getFirst());
            boolean hasMoved = share.evidence() >= MixSearch.DIFFERENT_LEVEL;
            if (hasMoved) {
                findings.add(describe(
                        share,
                        rule,
                        List.of(),
                        Strata.of(periods, List.of(rule)).contributionOf(rule),
                        OptionalDouble.empty()));
            }
            if (!hasMoved || rates.pValueOfChange(rule) <= settings.alpha()) {
                Candidate rate = ofRate(rates, given(rates, List.of(rule), 1).getFirst());
                findings.add(describe(
                        rate, rule, List.of(), contributionOf(rate, List.of(), strata, rates), OptionalDouble.empty()));
            }
        }
        List<Changes.Change> ofFirst = findings.stream()
                .filter(finding -> finding.rule().equals(rules.getFirst()))
                .toList();
        return changes(ofFirst, strata, rates, rules.subList(0, 1), 0, 0).with(findings);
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
                    Cover outside = CauseSearch.outside(rules);
                    Cover others = objective.rows().figures(outside).rows() > 0 ? outside : Cover.ALL.difference(rule);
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
                    || mix.isOnOneSide(candidate.cause().rule())) {
                kept.add(candidate);
            }
        }
        return kept;
    }

    /** Rows in two findings of one kind count for the one that is shown first. */
    private static Cover ownRows(Candidate candidate, List<Candidate> earlier) {
        return candidate
                .cause()
                .rule()
                .semijoin(CauseSearch.outside(earlier.stream()
                        .filter(other -> other.kind() == candidate.kind())
                        .map(other -> other.cause().rule())
                        .toList()));
    }

    private double contributionOf(Candidate candidate, List<Candidate> earlier, Strata strata, ChangeObjective rates) {
        Cover own = ownRows(candidate, earlier);
        if (candidate.kind() != Changes.Kind.RATE) {
            return strata.contributionOf(own);
        }
        double weight = periods.isTotal()
                ? periods.metric().observations().scale().weightOf((double)
                        periods.figures(own, TwoSides.SECOND).rows())
                : periods.share(own, TwoSides.SECOND);
        double change = rates.shiftOf(rates.rows().figures(own)).change();
        return Double.isNaN(change) ? 0 : weight * change;
    }

    private double overall(int side) {
        return periods.value(Cover.ALL, side).orElseThrow();
    }

    private Changes changes(
            List<Changes.Change> findings,
            Strata strata,
            ChangeObjective rates,
            List<Cover> changed,
            int unconfirmed,
            int unshown) {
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
                new Changes.Rest(
                        periods.isTotal() ? rates.pValueOfTotal(rest.semijoin(strata.unmoved())) : ofRest,
                        ofRest <= settings.alpha() || findings.isEmpty()
                                ? onset.map(clock -> clock.ofAll(rates, rest)).orElse(Span.WHOLE)
                                : Span.WHOLE,
                        growthOutside(findings),
                        findings.isEmpty() && new Evenness(rates).holdsFor(settings.attributes())),
                unconfirmed,
                unshown);
    }

    /** Of the rows in no finding of volume, if the figure is a total and their number moved beyond chance. */
    private Optional<Changes.Growth> growthOutside(List<Changes.Change> findings) {
        Cover rows = CauseSearch.outside(findings.stream()
                .filter(finding -> finding.kind() == Changes.Kind.VOLUME)
                .map(Changes.Change::rule)
                .toList());
        return periods.isTotal() && Math.abs(mix.growthScore(rows)) >= MixSearch.DIFFERENT_LEVEL
                ? Optional.of(new Changes.Growth(
                        periods.metric().rowsIn(rows.semijoin(periods.first())),
                        periods.metric().rowsIn(rows.semijoin(periods.second())),
                        Strata.of(periods, List.of()).contributionOf(rows)))
                : Optional.empty();
    }

    /** A shift of mix needs both a share that moved and a level that differs, so the weaker evidence counts. */
    private Candidate ofMix(CauseSearch.Cause cause) {
        double ofLevel = mix.levelScore(cause);
        return new Candidate(
                periods.isTotal() ? Changes.Kind.VOLUME : Changes.Kind.MIX,
                mix.shares(),
                cause,
                Math.min(Math.abs(cause.score()), ofLevel),
                Math.max(cause.pValue(), 2 * NormalDistribution.of(0, 1).survivalProbability(ofLevel)));
    }

    private static Candidate ofRate(ChangeObjective rates, CauseSearch.Cause cause) {
        return new Candidate(Changes.Kind.RATE, rates, cause, Math.abs(cause.score()), cause.pValue());
    }

    private Changes.Change describe(
            Candidate candidate, Cover shown, List<Candidate> earlier, double contribution, OptionalDouble holdoutP) {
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
                all.figures(ownRows(candidate, earlier)).rows()
                        < all.figures(rule).rows(),
                onset.map(clock -> clock.of(candidate.objective(), candidate.cause()))
                        .orElse(Span.WHOLE),
                candidate.pValue(),
                holdoutP);
    }
}
