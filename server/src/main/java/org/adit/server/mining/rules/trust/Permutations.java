package org.adit.server.mining.rules.trust;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.search.Search;
import org.adit.server.mining.rules.search.Watch;
import org.jspecify.annotations.Nullable;

/** The best rule that the search finds on each of many targets that have nothing to do with the columns. */
final class Permutations {
    /** Best first. */
    private final List<Best> best;

    private final int count;

    record Best(Rule rule, Baseline baseline) {}

    private Permutations(List<Best> best, int count) {
        this.best = best.stream().sorted(Comparator.comparing(Best::rule)).toList();
        this.count = count;
    }

    /** Makes fewer if time runs out. */
    static Permutations run(int wanted, SplittableRandom seeds, List<Search> directions, Watch watch) {
        List<Best> best = new ArrayList<>();
        int made = 0;
        for (; made < wanted && !watch.mustStop(); made++) {
            watch.progress("Permuting", made, wanted);
            Population shuffled = directions.getFirst().population().shuffled(seeds.nextLong());
            Optional<Rule> found = directions.stream()
                    .filter(search -> shuffled.varies())
                    .flatMap(search -> search.in(shuffled, search.minCover(), watch.aside()).best(1).stream())
                    .min(Comparator.naturalOrder());
            if (watch.mustStop()) {
                break;
            }
            found.ifPresent(rule -> best.add(new Best(rule, shuffled.baseline())));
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
    Optional<Best> threshold(double alpha) {
        int allowed = (int) Math.floor(alpha * (count + 1) + 1e-9) - 1;
        return allowed >= 0 && allowed < best.size() ? Optional.of(best.get(allowed)) : Optional.empty();
    }

    boolean confirm(double score, double alpha) {
        return threshold(alpha).map(chance -> score > chance.rule().score()).orElse(true);
    }
}
