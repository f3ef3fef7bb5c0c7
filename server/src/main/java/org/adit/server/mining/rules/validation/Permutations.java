package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.search.RuleSearch;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.jspecify.annotations.Nullable;

/** The best rule that the search finds on each of many targets that have nothing to do with the columns. */
final class Permutations {
    /** ChanceRule first. */
    private final List<ChanceRule> best;

    private final int count;

    /** A rule, and the shuffled rows that it was found in. */
    record ChanceRule(Rule rule, Figures compared) {
        /** Its quality as users would see it. */
        double reported(Objective objective, Quality quality) {
            Baseline baseline = objective.baseline(compared, 1);
            double rows = objective.size(rule.figures(), compared);
            double gain = objective.gain(rule.figures(), compared);
            return quality.reported(rows, gain, baseline, (baseline.sum() + gain / rows) / baseline.rows());
        }
    }

    private Permutations(List<ChanceRule> best, int count) {
        this.best = best.stream().sorted(Comparator.comparing(ChanceRule::rule)).toList();
        this.count = count;
    }

    /** Makes fewer if time runs out. */
    static Permutations run(int wanted, SplittableRandom seeds, List<RuleSearch> directions, SearchMonitor monitor) {
        List<ChanceRule> best = new ArrayList<>();
        int made = 0;
        for (; made < wanted && !monitor.mustStop(); made++) {
            monitor.progress("Permuting", made, wanted);
            Population shuffled = directions.getFirst().population().shuffled(seeds.nextLong());
            Optional<Rule> found = directions.stream()
                    .filter(search -> shuffled.varies())
                    .flatMap(search -> search.in(shuffled, search.minCover(), monitor.aside()).best(1).stream())
                    .min(Comparator.naturalOrder());
            if (monitor.mustStop()) {
                break;
            }
            found.ifPresent(rule -> best.add(new ChanceRule(rule, shuffled.compared())));
        }
        return new Permutations(best, made);
    }

    int count() {
        return count;
    }

    @Nullable
    Double pValue(double score) {
        return count == 0
                ? null
                : (1.0
                                + best.stream()
                                        .filter(chance -> chance.rule().score() >= score)
                                        .count())
                        / (count + 1);
    }

    /** The rule that a finding must beat, if there were enough permutations to tell. */
    Optional<ChanceRule> threshold(double alpha) {
        int allowed = (int) Math.floor(alpha * (count + 1) + 1e-9) - 1;
        return allowed >= 0 && allowed < best.size() ? Optional.of(best.get(allowed)) : Optional.empty();
    }

    boolean confirm(double score, double alpha) {
        return threshold(alpha).map(chance -> score > chance.rule().score()).orElse(true);
    }
}
