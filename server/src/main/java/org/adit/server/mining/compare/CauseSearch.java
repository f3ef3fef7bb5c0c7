package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.RuleSearch;
import org.adit.server.mining.rules.validation.Multiplicity;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Finds groups one after another. Each is the clearest among the rows that the earlier ones leave, so a group that only mirrors another,
 * or overlaps it, is not found. An instance runs once.
 */
final class CauseSearch {
    /** How many of a beam's best rules are shortened and tested in a round. */
    private static final int TRIED = 4;

    /** A condition is dropped if the rows that it turns away show this share of the group's change, with this standard score. */
    private static final double SHARED_CHANGE = 0.3;

    private static final double SHARED_SCORE = 3;

    /** Unless this share of those rows show less than a third of even that. */
    private static final double UNCHANGED_SHARE = 0.7;

    private final SideObjective objective;
    private final RuleSearch whole;
    private final Multiplicity multiplicity;
    private final double alpha;
    private final Cover searched;

    /**
     * A finding.
     *
     * @param own its rows that no earlier finding has
     * @param others the rows of neither it nor an earlier finding
     * @param pValue allowing for the search
     */
    record Cause(Cover rule, Cover own, Cover others, double score, double pValue) {}

    /** Only the {@code searched} rows are looked at. */
    CauseSearch(SideObjective objective, Cover searched, CompareSettings settings, int searches) {
        this.objective = objective;
        this.searched = searched;
        this.alpha = settings.alpha();
        SearchSettings search = new SearchSettings(
                SideObjective.STANDARD_SCORE,
                Direction.HIGH,
                settings.width(),
                settings.depth(),
                settings.top(),
                settings.minCover());
        this.whole = new RuleSearch(
                objective.rows().within(searched),
                1,
                settings.attributes(),
                search,
                settings.minCover(),
                settings.monitor());
        this.multiplicity = new Multiplicity(whole, 2 * searches);
    }

    List<Cause> find() {
        List<Cause> causes = new ArrayList<>();

        List<Rule> candidates = List.of();
        while (causes.size() < whole.settings().top()
                && (causes.isEmpty() || !whole.monitor().mustStop())) {
            Cover unexplained = outside(causes.stream().map(Cause::rule).toList());
            Cover rest = searched.semijoin(unexplained);
            RuleSearch round = whole.in(
                    causes.isEmpty() ? whole.population() : objective.rows().within(rest),
                    whole.minCover(),
                    whole.monitor());
            boolean searchesAgain = causes.isEmpty()
                    || round.bestSingle(SideObjective.STANDARD_SCORE)
                            .filter(this::mayBeSignificant)
                            .isPresent();
            candidates = searchesAgain ? round.candidates() : recounted(candidates, causes.getLast(), round);
            objective.rows().remember(rest, round.population().total());
            for (Rule rule : candidates) {
                round.population().remember(rule.cover(), rule.figures());
                objective.rows().remember(rest.semijoin(rule.cover()), rule.figures());
            }
            Optional<Cause> best = best(round, rest, candidates);
            if (best.isEmpty()) {
                break;
            }
            causes.add(new Cause(
                    best.get().rule(),
                    best.get().rule().semijoin(unexplained),
                    unexplained.difference(best.get().rule()),
                    best.get().score(),
                    best.get().pValue()));
        }
        return causes;
    }

    /** The last round's candidates without the rows of its finding, which are usually far fewer to count than those that are left. */
    private List<Rule> recounted(List<Rule> candidates, Cause found, RuleSearch round) {
        List<Rule> others = candidates.stream()
                .filter(rule -> !rule.cover().implies(found.rule()))
                .toList();
        List<Figures> taken = objective
                .rows()
                .figures(others.stream()
                        .map(rule -> searched.semijoin(found.own()).semijoin(rule.cover()))
                        .toList());
        for (int at = 0; at < others.size(); at++) {
            round.population()
                    .remember(others.get(at).cover(), others.get(at).figures().minus(taken.get(at)));
        }
        return round.rules(others.stream().map(Rule::cover).toList());
    }

    /** The rows in none of these groups. */
    static Cover outside(List<Cover> groups) {
        return groups.isEmpty() ? Cover.ALL : Cover.ALL.difference(Cover.union(groups));
    }

    /** The p-value of a finding in rows that the search never saw, as one of so many. */
    static double confirm(SideObjective objective, Cause cause, Cover heldOut, int tests) {
        Cover own = cause.own().semijoin(heldOut);
        double score = objective.testedScore(own, cause.others().semijoin(heldOut));
        return score * cause.score() <= 0 ? 1 : Math.min(1, tests * objective.chanceOf(score, own));
    }

    /** A search's score may be too low where rows vary less than it assumes. */
    private boolean mayBeSignificant(Rule rule) {
        return NormalDistribution.of(0, 1)
                                .survivalProbability(
                                        rule.score() / Math.sqrt(Math.min(1, objective.dispersion.least())))
                        * multiplicity.ofRule(rule.cover())
                <= 100 * alpha;
    }

    private Optional<Cause> best(RuleSearch round, Cover rest, List<Rule> candidates) {
        return candidates.stream()
                .filter(round::allows)
                .filter(rule -> round.population().total().rows() - rule.rows() >= round.minCover())
                .filter(this::mayBeSignificant)
                .sorted()
                .limit(TRIED)
                .map(rule -> withoutIdleConditions(rule.cover(), rest))
                .map(rule -> {
                    round.population().remember(rule, objective.rows().figures(rest.semijoin(rule)));
                    return round.rule(rule);
                })
                .distinct()
                .sorted()
                .map(rule -> test(widened(round.polish(rule).cover(), rest), rest))
                .filter(cause -> cause.pValue() <= alpha)
                .findFirst();
    }

    /** Each condition matters, so it is enough if a wider group passes, which is one of far fewer. */
    private Cause test(Cover rule, Cover rest) {
        Cover own = rest.semijoin(rule);
        double score = objective.testedScore(own, objective.without(rest, rule));
        double pValue = objective.chanceOf(score, own) * multiplicity.ofRule(rule);
        if (pValue > alpha && rule.conditions().size() > 1) {
            pValue = rule.parts().stream()
                    .map(part -> test(rule.without(part), rest))
                    .filter(wider -> wider.score() * score > 0)
                    .mapToDouble(Cause::pValue)
                    .reduce(pValue, Math::min);
        }
        return new Cause(rule, own, rest.difference(rule), score, pValue);
    }

    /** Drops conditions, the weakest first, until each one's rows differ from those that it turns away. */
    private Cover withoutIdleConditions(Cover rule, Cover rest) {
        Cover own = rest.semijoin(rule);
        Map<Double, Cover> idle = new TreeMap<>(Comparator.reverseOrder());
        for (Cover part : rule.conditions().size() > 1 ? rule.parts() : List.<Cover>of()) {
            Cover turnedAway = objective.without(rest.semijoin(rule.without(part)), part);
            // Counted rows have too few cells to show that a condition matters. It stays unless widening drops it.
            double chance = objective.chanceOf(
                    objective.dispersion instanceof Wandering
                            ? objective.score(
                                    objective.rows().figures(own),
                                    objective.rows().figures(turnedAway))
                            : objective.testedScore(own, turnedAway),
                    own);
            if (chance * multiplicity.ofAddition(part.conditions().getFirst()) > alpha) {
                idle.put(chance, rule.without(part));
            }
        }
        return idle.isEmpty()
                ? rule
                : withoutIdleConditions(idle.values().iterator().next(), rest);
    }

    /** The worst corner of a broken group often has the highest score. So a group is widened as long as the added rows broke too. */
    private Cover widened(Cover rule, Cover rest) {
        if (!(objective instanceof ChangeObjective change) || rule.conditions().size() < 2) {
            return rule;
        }
        Map<Double, Cover> shared = new TreeMap<>(Comparator.reverseOrder());
        for (Cover part : rule.parts()) {
            Cover wider = rule.without(part);
            Cover added = change.without(rest.semijoin(wider), part);
            Cover outside = change.without(rest, wider);
            List<Figures> figures = change.rows().figures(List.of(rest.semijoin(rule), added, outside));
            double excess = change.excess(figures.get(0), figures.get(2));
            double share = change.excess(figures.get(1), figures.get(2)) / excess;
            if (share >= SHARED_CHANGE
                    && Math.signum(excess) * change.score(figures.get(1), figures.get(2)) >= SHARED_SCORE
                    && isBroad(change, added, part.conditions().getFirst(), figures.get(2), excess)) {
                shared.put(share, wider);
            }
        }
        return shared.isEmpty() ? rule : widened(shared.values().iterator().next(), rest);
    }

    /** Whether the added rows changed for most values of the column, and not just for one more. */
    private boolean isBroad(ChangeObjective change, Cover added, Condition dropped, Figures outside, double excess) {
        Histogram histogram =
                Histograms.one(change.rows().data(), change.rows().rowsOf(added), dropped.column(), change.lanes());
        RunningFigures unchanged = new RunningFigures(histogram.lanes());
        for (int bin = 0; bin < histogram.size(); bin++) {
            if (histogram.count(bin) > 0
                    && change.excess(Figures.ofBin(histogram, bin), outside) / excess < SHARED_CHANGE / 3) {
                unchanged.addBin(histogram, bin);
            }
        }
        return unchanged.rows() < UNCHANGED_SHARE * histogram.totalCount();
    }
}
