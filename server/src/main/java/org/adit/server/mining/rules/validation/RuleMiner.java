package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.RuleSearch;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.jspecify.annotations.Nullable;

/** Finds the rules for one objective and checks them as asked. An instance runs once. */
public final class RuleMiner {

    private final Objective objective;
    private final List<Attribute> attributes;
    private final SearchSettings settings;
    private final Checks checks;
    private final SearchMonitor monitor;
    private final Population all;
    private final Cover heldOut;
    private final Population seen;
    private final Cover sample;
    private final SplittableRandom seeds;

    /** A rule with its score in all rows, and that in the searched ones which permutations must beat. */
    private record Found(
            Rule rule,
            int sign,
            double searchedScore,
            @Nullable Double pValue,
            boolean overlapping) {}

    public RuleMiner(
            Population all, List<Attribute> attributes, SearchSettings settings, Checks checks, SearchMonitor monitor) {
        this.objective = all.objective();
        this.attributes = attributes;
        this.settings = settings;
        this.checks = checks;
        this.monitor = monitor;
        this.all = all;
        this.seeds = new SplittableRandom(settings.method().seed());
        this.heldOut = all.observations().sample(checks.holdout(), seeds.nextLong());
        this.seen = checks.holdout() > 0 ? all.within(Cover.ALL.difference(heldOut)) : all;
        this.sample = checks.sample() < 1 ? Cover.sample(checks.sample(), seeds.nextLong()) : Cover.ALL;
    }

    public ObjectiveFindings run() {
        if (!seen.varies() || !seen.within(sample).varies()) {
            // One rare class of several must not stop the others.
            if (checks.searches() > settings.direction().signs().size()) {
                return new ObjectiveFindings(
                        objective, all.tally(Cover.ALL), List.of(), List.of(), 0, checks.permutations(), null);
            }
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    "the target does not vary in the rows that are left to search; raise --sample, or lower --holdout");
        }

        List<Found> found = new ArrayList<>();
        for (int sign : settings.direction().signs()) {
            found.addAll(find(sign));
        }
        List<Found> best = found.stream()
                .sorted(Comparator.comparing(Found::overlapping).thenComparing(Found::rule))
                .limit(settings.top())
                .toList();
        // A score is compared with those in as many rows, so the permutations take no sample.
        Permutations permutations = Permutations.run(
                checks.permutations(),
                seeds,
                settings.direction().signs().stream()
                        .map(sign -> searchIn(seen, sign))
                        .toList(),
                monitor);
        return report(best, permutations);
    }

    private RuleSearch searchIn(Population population, int sign) {
        return new RuleSearch(
                population,
                sign,
                attributes,
                settings,
                CoveringSearch.scaled(settings.minCover(), population, all),
                monitor);
    }

    private List<Found> find(int sign) {
        CoveringSearch rounds = new CoveringSearch(searchIn(seen, sign), sample);
        RuleSearch everywhere = searchIn(all, sign);
        UnaryOperator<Rule> inAll = rule -> seen.equals(all) ? rule : everywhere.rule(rule.cover());
        Stream<Found> found = checks.raw()
                ? rounds.plainBest().stream()
                        .map(rule -> new Found(inAll.apply(rule), sign, asIfIndependent(rule, sign), null, false))
                : rounds.findings(checks).stream()
                        .map(one -> new Found(
                                inAll.apply(one.rule()),
                                sign,
                                asIfIndependent(one.rule(), sign),
                                one.pValue(),
                                one.overlapping()));
        return found.filter(one -> everywhere.allows(one.rule())).toList();
    }

    /** Permutations shuffle single rows, so a rule's gain is first shrunk by what the likeness within its units adds to its spread. */
    private double asIfIndependent(Rule rule, int sign) {
        if (checks.permutations() == 0 || all.observations().units().isEmpty()) {
            return rule.score();
        }
        Scorer scorer = new Scorer(settings.quality(), seen, sign);
        return scorer.strength(
                scorer.size(rule.figures()),
                scorer.gain(rule.figures()) * Math.sqrt(seen.observationsIn(rule.cover()) / rule.rows()));
    }

    private ObjectiveFindings report(List<Found> best, Permutations permutations) {
        Map<Cover, Finding> exact = new HashMap<>();
        best.forEach(one -> all.remember(one.rule().cover(), one.rule().figures()));
        objective
                .exact(
                        best.stream()
                                .map(one -> Finding.of(
                                        one.rule().cover(), one.rule().figures(), all, settings.quality()))
                                .toList(),
                        settings.quality(),
                        all)
                .forEach(finding -> exact.put(finding.rule(), finding));
        Population unseen = checks.holdout() > 0 ? all.within(heldOut) : null;
        List<Cover> covers = checks.raw()
                ? List.of()
                : best.stream().map(one -> one.rule().cover()).toList();
        List<Cover> readable = new ThresholdRounder(all.data(), attributes, objective.lanes()).of(covers);
        List<List<Alias>> aliases = Alias.of(all, readable, attributes);
        Map<Integer, List<Cover>> above = new TreeMap<>(Comparator.reverseOrder());
        NavigableMap<Rule, ObjectiveFindings.Entry> entries = new TreeMap<>();
        int unconfirmed = 0;
        for (int i = 0; i < best.size(); i++) {
            Found one = best.get(i);
            Cover cover = one.rule().cover();
            Finding finding = exact.get(cover);
            if (finding == null) {
                continue;
            }
            ObjectiveFindings.Holdout holdout = unseen == null ? null : holdout(unseen, one, best.size());
            Double permutationP = permutations.pValue(one.searchedScore());
            if (checks.raw()) {
                entries.put(
                        one.rule(),
                        new ObjectiveFindings.Entry(
                                finding, all.tally(cover), List.of(), false, null, null, null, holdout, permutationP));
            } else if ((holdout != null && holdout.pValue() > checks.alpha())
                    || !permutations.confirm(one.searchedScore(), checks.alpha())) {
                unconfirmed++;
            } else {
                List<Cover> better = above.computeIfAbsent(one.sign(), sign -> new ArrayList<>());
                Cover added = better.isEmpty() ? cover : cover.semijoin(Cover.ALL.difference(Cover.union(better)));
                if (!one.overlapping()) {
                    better.add(cover);
                }
                entries.put(
                        one.rule(),
                        new ObjectiveFindings.Entry(
                                finding.restatedAs(readable.get(i)),
                                all.tally(cover),
                                aliases.get(i),
                                one.overlapping(),
                                one.pValue(),
                                all.estimate(cover).orElseThrow(),
                                all.rowsIn(added),
                                holdout,
                                permutationP));
            }
        }
        List<Reach> reach = above.entrySet().stream()
                .filter(rules -> !rules.getValue().isEmpty())
                .flatMap(rules -> Reach.of(all, rules.getValue(), rules.getKey()).stream())
                .toList();
        return new ObjectiveFindings(
                objective,
                all.tally(Cover.ALL),
                List.copyOf(entries.values()),
                reach,
                unconfirmed,
                permutations.count(),
                permutations
                        .threshold(checks.alpha())
                        .map(chance -> chance.reported(objective, settings.quality()))
                        .orElse(null));
    }

    private ObjectiveFindings.Holdout holdout(Population unseen, Found found, int rules) {
        Cover cover = found.rule().cover();
        double pValue = unseen.pValue(cover, Cover.ALL, found.sign())
                * rules
                * checks.searches()
                / settings.direction().signs().size();
        return new ObjectiveFindings.Holdout(
                unseen.rowsIn(cover),
                unseen.estimate(cover).map(IntervalEstimate::value).orElse(null),
                Math.min(1, pValue));
    }
}
