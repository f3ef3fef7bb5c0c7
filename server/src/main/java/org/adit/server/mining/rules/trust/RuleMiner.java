package org.adit.server.mining.rules.trust;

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
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Finding;
import org.adit.server.mining.rules.MeanTarget;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.Target;
import org.adit.server.mining.rules.search.Search;
import org.adit.server.mining.rules.search.Watch;
import org.jspecify.annotations.Nullable;

/** Finds the rules for one target and checks them as asked. An instance runs once. */
public final class RuleMiner {
    private final Primitives data;
    private final Target target;
    private final List<Attribute> attributes;
    private final SearchSettings settings;
    private final Checks checks;
    private final Watch watch;
    private final Population all;
    private final Cover heldOut;
    private final Population seen;
    private final Cover sample;
    private final SplittableRandom seeds;

    /** A rule with its score in all rows, and in those that were searched. */
    private record Found(
            Rule rule,
            int sign,
            double searchedScore,
            @Nullable Double pValue,
            boolean overlapping) {}

    public RuleMiner(
            Primitives data,
            Target target,
            List<Attribute> attributes,
            SearchSettings settings,
            Checks checks,
            Watch watch) {
        this.data = data;
        this.target = target;
        this.attributes = attributes;
        this.settings = settings;
        this.checks = checks;
        this.watch = watch;
        this.all = new Population(data, target);
        this.seeds = new SplittableRandom(settings.method().seed());
        this.heldOut = Cover.sample(checks.holdout(), seeds.nextLong());
        this.seen = checks.holdout() > 0 ? all.within(Cover.ALL.difference(heldOut)) : all;
        this.sample = checks.sample() < 1 ? Cover.sample(checks.sample(), seeds.nextLong()) : Cover.ALL;
    }

    public Answer run() {
        if (!seen.varies() || !seen.within(sample).varies()) {
            // One rare class of several must not stop the others.
            if (checks.searches() > settings.direction().signs().size()) {
                return new Answer(target, List.of(), 0, checks.permutations(), null);
            }
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    "the target does not vary in the rows that are left to search; raise --sample, or lower --holdout");
        }
        Evidence evidence = new Evidence(all, target);
        List<Found> found = new ArrayList<>();
        for (int sign : settings.direction().signs()) {
            found.addAll(find(sign, seen.equals(all) ? evidence : new Evidence(seen, target)));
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
                watch);
        return report(best, evidence, permutations);
    }

    private Search searchIn(Population population, int sign) {
        return new Search(
                population, sign, attributes, settings, Rounds.scaled(settings.minCover(), population, all), watch);
    }

    private List<Found> find(int sign, Evidence evidence) {
        Rounds rounds = new Rounds(searchIn(seen, sign), sample);
        Search everywhere = searchIn(all, sign);
        UnaryOperator<Rule> inAll = rule -> seen.equals(all) ? rule : everywhere.rule(rule.cover());
        Stream<Found> found = checks.raw()
                ? rounds.plainBest().stream().map(rule -> new Found(inAll.apply(rule), sign, rule.score(), null, false))
                : rounds.findings(evidence, checks).stream()
                        .map(one -> new Found(
                                inAll.apply(one.rule()), sign, one.rule().score(), one.pValue(), one.overlapping()));
        return found.filter(one -> everywhere.allows(one.rule())).toList();
    }

    private Answer report(List<Found> best, Evidence evidence, Permutations permutations) {
        Map<Cover, Finding> exact = new HashMap<>();
        target.report(best.stream().map(Found::rule).toList(), settings.quality(), data)
                .forEach(finding -> exact.put(finding.rule(), finding));
        Evidence unseen = checks.holdout() > 0 ? new Evidence(all.within(heldOut), target) : null;
        ShortCuts shortCuts = new ShortCuts(data, attributes, target.measure());
        Map<Integer, List<Cover>> above = new HashMap<>();
        NavigableMap<Rule, Answer.Entry> entries = new TreeMap<>();
        int unconfirmed = 0;
        for (Found one : best) {
            Cover cover = one.rule().cover();
            Finding finding = exact.get(cover);
            Double holdoutP = unseen == null
                    ? null
                    : Math.min(
                            1,
                            unseen.pValue(cover, Cover.ALL, one.sign())
                                    * best.size()
                                    * checks.searches()
                                    / settings.direction().signs().size());
            Double permutationP = permutations.pValue(one.searchedScore());
            Evidence.Estimate holdout =
                    unseen == null ? null : unseen.estimate(cover).orElse(null);
            if (finding == null) {
                continue;
            }
            if (checks.raw()) {
                entries.put(
                        one.rule(),
                        new Answer.Entry(finding, false, null, null, null, holdout, holdoutP, permutationP));
            } else if ((holdoutP != null && holdoutP > checks.alpha())
                    || !permutations.confirm(one.searchedScore(), checks.alpha())) {
                unconfirmed++;
            } else {
                List<Cover> better = above.computeIfAbsent(one.sign(), sign -> new ArrayList<>());
                long newRows = better.isEmpty()
                        ? finding.rows()
                        : all.figures(cover.semijoin(Cover.ALL.difference(Cover.union(better))))
                                .rows();
                if (!one.overlapping()) {
                    better.add(cover);
                }
                Finding readable = new Finding(
                        shortCuts.of(cover), finding.rows(), finding.positives(), finding.mean(), finding.quality());
                entries.put(
                        one.rule(),
                        new Answer.Entry(
                                readable,
                                one.overlapping(),
                                one.pValue(),
                                evidence.estimate(cover).orElseThrow(),
                                newRows,
                                holdout,
                                holdoutP,
                                permutationP));
            }
        }
        return new Answer(
                target,
                List.copyOf(entries.values()),
                unconfirmed,
                permutations.count(),
                permutations.threshold(checks.alpha()).map(this::inUsersUnits).orElse(null));
    }

    /** The quality of a rule that was found on shuffled numbers, as it would be reported. */
    private double inUsersUnits(Permutations.Best best) {
        Baseline counted = best.baseline();
        double unit = target instanceof MeanTarget mean
                ? mean.totals().deviation() / all.baseline().deviation()
                : 1;
        double rows = (double) best.rule().rows();
        double gain = counted.gain(rows, (double) best.rule().sum()) * unit;
        Baseline baseline = target instanceof MeanTarget
                ? new Baseline(counted.rows(), target.overallMean() * counted.rows(), counted.deviation() * unit)
                : counted;
        return settings.quality().reported(rows, gain, baseline, (baseline.sum() + gain / rows) / baseline.rows());
    }
}
