package org.adit.server.mining.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    /** Each is a stratum on both sides, and a call has room for only so many lanes. */
    private static final int MAX_STRATA = 4;

    /** A finding must contribute this share of the change, or of the largest contribution. */
    private static final double MIN_CONTRIBUTION = 0.03;

    /** A share that moves changes the figure only if its group's level is not the usual one. This is the standard score needed of that. */
    private static final double DIFFERENT_LEVEL = 3;

    /** In millions of rows any share moves beyond chance. It must do so by this part of itself. */
    private static final double MIN_MOVE = 0.05;

    private final TwoSides periods;
    private final Objective metric;
    private final CompareSettings settings;
    private final Optional<Attribute> clock;
    private final Dispersion.Both dispersion;

    private record Candidate(
            Changes.Kind kind,
            SideObjective objective,
            CauseSearch.Cause cause,
            double evidence,
            double pValue,
            double contribution) {}

    /** The clock is the column that tells when a cause began. */
    public ChangeMiner(TwoSides periods, CompareSettings settings, Optional<Attribute> clock) {
        this.periods = periods;
        this.metric = periods.objective();
        this.settings = settings;
        this.clock = clock;
        this.dispersion = Dispersion.of(periods, settings.attributes());
    }

    public Changes run() {
        ShareObjective shares = new ShareObjective(periods, dispersion.ofShares());
        // A correlation is no average of its parts' correlations, and neither is any rate that stands for it.
        boolean hasMix = metric.averagesOverParts() || metric.isProportion();
        List<CauseSearch.Cause> moved = hasMix
                ? new CauseSearch(shares, settings.searched(), settings, 2)
                        .find().stream().filter(this::matters).limit(MAX_STRATA).toList()
                : List.of();
        return explain(
                shares,
                moved,
                rates -> periods.metric().varies()
                        ? new CauseSearch(rates, settings.searched(), settings, 2).find()
                        : List.of(),
                true);
    }

    /** Measures groups that were chosen beforehand. Each is compared with all other rows, and none is dropped. */
    public Changes measure(List<Cover> rules, List<Changes.Kind> kinds) {
        ShareObjective shares = new ShareObjective(periods, dispersion.ofShares());
        Map<Boolean, List<Cover>> byKind = IntStream.range(0, rules.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        at -> kinds.get(at) == Changes.Kind.RATE, Collectors.mapping(rules::get, Collectors.toList())));
        return explain(
                shares,
                given(shares, requireNonNull(byKind.get(false)), rules.size()),
                rates -> given(rates, requireNonNull(byKind.get(true)), rules.size()),
                false);
    }

    /** The way in which a group differs more clearly. */
    public Changes.Kind kindOf(Cover rule) {
        ShareObjective shares = new ShareObjective(periods, dispersion.ofShares());
        double ofMix = ofMix(shares, given(shares, List.of(rule), 1).getFirst(), Cover.ALL.difference(rule))
                .evidence();
        double ofRate = Math.abs(new ChangeObjective(periods, List.of(Cover.ALL), dispersion.ofValues())
                .testedShiftOf(rule, rule)
                .score());
        return ofMix <= Math.max(ofRate, DIFFERENT_LEVEL)
                ? Changes.Kind.RATE
                : periods.isTotal() ? Changes.Kind.VOLUME : Changes.Kind.MIX;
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

    private Changes explain(
            ShareObjective shares,
            List<CauseSearch.Cause> moved,
            Function<ChangeObjective, List<CauseSearch.Cause>> rateCauses,
            boolean selects) {
        List<CauseSearch.Cause> strata = moved.stream().limit(MAX_STRATA).toList();
        Cover unmoved =
                CauseSearch.outside(strata.stream().map(CauseSearch.Cause::rule).toList());
        ChangeObjective rates = new ChangeObjective(
                periods,
                Stream.concat(strata.stream().map(CauseSearch.Cause::own), Stream.of(unmoved))
                        .toList(),
                dispersion.ofValues());
        List<CauseSearch.Cause> changed = rateCauses.apply(rates);
        List<Candidate> candidates = new ArrayList<>();
        moved.forEach(cause -> candidates.add(ofMix(shares, cause, unmoved)));
        changed.forEach(cause -> candidates.add(new Candidate(
                Changes.Kind.RATE, rates, cause, Math.abs(cause.score()), cause.pValue(), ofRate(rates, cause.own()))));
        double before = periods.value(Cover.ALL, TwoSides.FIRST).orElseThrow();
        double after = periods.value(Cover.ALL, TwoSides.SECOND).orElseThrow();
        double least = MIN_CONTRIBUTION
                * candidates.stream()
                        .mapToDouble(candidate -> Math.abs(candidate.contribution()))
                        .reduce(Math.abs(after - before), Math::max);
        List<Candidate> kept = !selects
                ? candidates
                : candidates.stream()
                        .filter(candidate -> !metric.averagesOverParts()
                                || Math.abs(candidate.contribution()) >= least
                                || isOnOneSide(candidate.cause().rule()))
                        .sorted(Comparator.comparingDouble(Candidate::pValue)
                                .thenComparingDouble(candidate -> -candidate.evidence()))
                        .limit(settings.top())
                        .toList();
        List<Changes.Change> findings = kept.stream()
                .map(candidate -> describe(candidate, kept.size(), selects))
                .filter(finding -> finding.holdoutP().orElse(0) <= settings.alpha())
                .toList();
        Cover rest = CauseSearch.outside(
                changed.stream().map(CauseSearch.Cause::rule).toList());
        return new Changes(
                before,
                after,
                pValueOf(new ChangeObjective(periods, List.of(Cover.ALL), dispersion.ofValues()), Cover.ALL),
                findings,
                after
                        - before
                        - findings.stream()
                                .mapToDouble(finding -> finding.contribution().orElse(0))
                                .sum(),
                pValueOf(rates, periods.isTotal() ? rest.semijoin(unmoved) : rest),
                kept.size() - findings.size());
    }

    /** A total changes with its rows as well as with their mean. */
    private double pValueOf(ChangeObjective rates, Cover rows) {
        Shift shift =
                metric.averagesOverParts() ? rates.testedShiftOf(rows, Dispersion.NO_GROUP) : rates.exactShiftOf(rows);
        if (periods.isTotal()) {
            double[] counts = IntStream.of(TwoSides.FIRST, TwoSides.SECOND)
                    .mapToDouble(side -> (double) periods.figures(rows, side).rows())
                    .toArray();
            double perObservation = dispersion.ofValues().isFromCells()
                    ? 0
                    : periods.metric().figures(rows).rows() / periods.metric().observationsIn(rows);
            shift = new Shift(
                    counts[0] * shift.from(),
                    counts[1] * shift.to(),
                    counts[0] * (counts[0] * shift.fromVariance() + perObservation * shift.from() * shift.from()),
                    counts[1] * (counts[1] * shift.toVariance() + perObservation * shift.to() * shift.to()));
        }
        return Math.min(1, 2 * rates.chanceOf(shift.score(), rows));
    }

    private boolean isOnOneSide(Cover group) {
        return periods.figures(group, TwoSides.FIRST).rows() == 0
                || periods.figures(group, TwoSides.SECOND).rows() == 0;
    }

    private boolean matters(CauseSearch.Cause cause) {
        return hasMoved(cause.rule()) && hasMoved(cause.own()) && levelScore(cause) >= DIFFERENT_LEVEL;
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
        Figures own = periods.figures(cause.own(), TwoSides.FIRST);
        Figures others = periods.figures(cause.others(), TwoSides.FIRST);
        double middle = (metric.value(own) + metric.value(others)) / 2;
        Shift levels = new Shift(
                metric.value(others),
                metric.value(own),
                metric.varianceAt(middle, others),
                metric.varianceAt(middle, own));
        double inflation = own.rows()
                / periods.metric().observationsIn(cause.own().semijoin(periods.first()))
                * dispersion.ofValues().of(cause.own(), cause.own());
        return Math.abs(levels.inflated(inflation, inflation).score());
    }

    private Candidate ofMix(ShareObjective shares, CauseSearch.Cause cause, Cover unmoved) {
        Cover own = cause.own();
        Figures earlier = periods.figures(own, TwoSides.FIRST);
        Figures later = periods.figures(own, TwoSides.SECOND);
        // A new group has no earlier value, so it brings its own.
        double level = metric.value(metric.denominator(earlier) > 0 ? earlier : later);
        double contribution = periods.isTotal()
                ? periods.metric().observations().scale().weightOf((double) (later.rows() - earlier.rows())) * level
                : (periods.share(own, TwoSides.SECOND) - periods.share(own, TwoSides.FIRST))
                        * (level - metric.value(periods.figures(unmoved, TwoSides.FIRST)));
        double ofLevel = levelScore(cause);
        return new Candidate(
                periods.isTotal() ? Changes.Kind.VOLUME : Changes.Kind.MIX,
                shares,
                cause,
                Math.min(Math.abs(cause.score()), ofLevel),
                Math.max(cause.pValue(), 2 * NormalDistribution.of(0, 1).survivalProbability(ofLevel)),
                Double.isNaN(contribution) ? 0 : contribution);
    }

    private double ofRate(ChangeObjective rates, Cover own) {
        double weight = periods.isTotal()
                ? periods.metric().observations().scale().weightOf((double)
                        periods.figures(own, TwoSides.SECOND).rows())
                : periods.share(own, TwoSides.SECOND);
        return weight == 0
                ? 0
                : weight * rates.shiftOf(rates.rows().figures(own)).change();
    }

    private Changes.Change describe(Candidate candidate, int tests, boolean rounds) {
        Cover rule = candidate.cause().rule();
        Population all = periods.metric();
        OptionalDouble holdoutP = settings.heldOut()
                .map(heldOut -> OptionalDouble.of(
                        CauseSearch.confirm(candidate.objective(), candidate.cause(), heldOut, tests)))
                .orElse(OptionalDouble.empty());
        return new Changes.Change(
                rounds ? new ThresholdRounder(all.data(), settings.attributes(), metric.lanes()).of(rule) : rule,
                candidate.kind(),
                periods.value(rule, TwoSides.FIRST),
                periods.value(rule, TwoSides.SECOND),
                periods.share(rule, TwoSides.FIRST),
                periods.share(rule, TwoSides.SECOND),
                all.rowsIn(rule.semijoin(periods.first())),
                all.rowsIn(rule.semijoin(periods.second())),
                metric.averagesOverParts() ? OptionalDouble.of(candidate.contribution()) : OptionalDouble.empty(),
                clock.flatMap(column -> new Onset(candidate.objective(), column).of(candidate.cause())),
                candidate.pValue(),
                holdoutP);
    }
}
