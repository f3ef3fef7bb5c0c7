package org.adit.server.mining.patterns.associations;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A rule that has passed its tests.
 *
 * @param antecedent ascending
 * @param logP of its weakest test, allowing for the search
 */
public record TestedRule(List<Integer> antecedent, int consequent, Contingency counts, double logP) {
    static final Comparator<TestedRule> CLEAREST_FIRST =
            Comparator.comparingDouble(TestedRule::logP).thenComparing(TestedRule::items, Arrays::compare);

    /** The items of both sides, ascending. */
    int[] items() {
        return IntStream.concat(antecedent.stream().mapToInt(item -> item), IntStream.of(consequent))
                .sorted()
                .toArray();
    }
}
