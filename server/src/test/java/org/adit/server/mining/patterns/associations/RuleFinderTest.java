package org.adit.server.mining.patterns.associations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.server.testing.Project;
import org.adit.server.testing.Shop;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import tools.jackson.databind.JsonNode;

/** The findings of associations against Fisher's test on counts by brute force, through the command line. */
class RuleFinderTest {
    private static final int ITEMS = 8;
    private static final double ALPHA = 0.05;

    /** Baskets in which a few items, or pairs of items, raise the chance of another. */
    private static List<Integer> baskets(SplittableRandom random) {
        double[] shares = random.doubles(ITEMS, 0.02, 0.5).toArray();
        int[] causes = random.ints(random.nextInt(5), 0, ITEMS * ITEMS)
                .map(pair -> (1 << (pair / ITEMS)) | (random.nextBoolean() ? 1 << (pair % ITEMS) : 0))
                .toArray();
        int[] effects = random.ints(causes.length, 0, ITEMS).toArray();
        double strength = random.nextDouble(0.1, 0.9);
        return Stream.generate(() -> {
                    int basket = 0;
                    for (int item = 0; item < ITEMS; item++) {
                        basket |= random.nextDouble() < shares[item] ? 1 << item : 0;
                    }
                    for (int at = 0; at < causes.length; at++) {
                        basket |= (basket & causes[at]) == causes[at] && random.nextDouble() < strength
                                ? 1 << effects[at]
                                : 0;
                    }
                    return basket;
                })
                .limit(random.nextInt(300, 3000))
                .toList();
    }

    private static int count(List<Integer> baskets, int set) {
        return (int) baskets.stream().filter(basket -> (basket & set) == set).count();
    }

    private static double fisher(List<Integer> baskets, int left, int right) {
        return baskets.isEmpty()
                ? 1
                : HypergeometricDistribution.of(baskets.size(), count(baskets, right), count(baskets, left))
                        .survivalProbability(count(baskets, left | right) - 1);
    }

    /** The weakest test of a rule against its simpler ones, times the documented factor for the search. */
    private static double adjustedP(List<Integer> baskets, int antecedent, int consequent) {
        double weakest = 0;
        for (int added = antecedent; added > 0; added = (added - 1) & antecedent) {
            int given = antecedent & ~added;
            weakest = Math.max(weakest, fisher(having(baskets, given, given), added, consequent));
        }
        long items = IntStream.range(0, ITEMS)
                .filter(item -> count(baskets, 1 << item) >= 5)
                .count();
        return weakest * items * (items - 1) * (Integer.bitCount(antecedent) == 1 ? 1 : 2 * (items - 2));
    }

    private static List<Integer> having(List<Integer> baskets, int mask, int bits) {
        return baskets.stream().filter(basket -> (basket & mask) == bits).toList();
    }

    @Property(tries = 25, seed = "1")
    void findingsAreTheRulesThatPassEveryTest(@ForAll long seed) throws IOException {
        Path home = Files.createTempDirectory("findings");
        Shop shop = new Shop(seed, home);
        List<Integer> baskets = baskets(shop.random);
        List<Object> source = List.of(
                Files.write(
                        home.resolve("baskets.csv"),
                        baskets.stream()
                                .map(basket -> basket == 0 ? "?" : Shop.list(basket))
                                .toList()),
                "--layout",
                "baskets");

        List<JsonNode> rules = rows(shop.ask("associations", source, "--findings", "--all", "--threads", 3));

        Set<Integer> sets = new HashSet<>();
        for (JsonNode rule : rules) {
            int left = Shop.setOf(rule.get("antecedent"));
            int right = Shop.setOf(rule.get("consequent"));
            assertThat(sets.add(left | right)).as("a set appears once").isTrue();
            assertThat(rule.get("count").asInt()).isEqualTo(count(baskets, left | right));
            assertThat(rule.get("confidence").asDouble())
                    .isCloseTo((double) count(baskets, left | right) / count(baskets, left), within(1e-12));
            assertThat(rule.get("consequent_support").asDouble())
                    .isCloseTo((double) count(baskets, right) / baskets.size(), within(1e-12));
            assertThat(rule.get("p_value").asDouble())
                    .isBetween(adjustedP(baskets, left, right) * 0.999 - 1e-300, ALPHA);
        }
        for (int set = 0; set < 1 << ITEMS; set++) {
            if (!sets.contains(set)) {
                assertIsWeakOrExplained(baskets, set);
            }
        }
        assertThat(rules)
                .isSortedAccordingTo(
                        Comparator.comparingDouble(rule -> rule.get("p_value").asDouble()));
        assertThat(rows(shop.ask("associations", source, "--findings", "--top", 2, "--threads", 1)))
                .isEqualTo(rules.stream().limit(2).toList());
        Project.delete(home);
    }

    private static void assertIsWeakOrExplained(List<Integer> baskets, int set) {
        int length = Integer.bitCount(set);
        if (length < 2 || length > 3 || count(baskets, set) < 5) {
            return;
        }
        double best = Shop.itemsOf(set)
                .mapToDouble(item -> adjustedP(baskets, set & ~(1 << item), 1 << item))
                .min()
                .orElseThrow();
        int low = Integer.lowestOneBit(set);
        boolean isExplained = length == 2
                && Shop.itemsOf(~set)
                        .anyMatch(third -> fisher(having(baskets, 1 << third, 0), low, set & ~low) > ALPHA / 1000);
        assertThat(best > ALPHA / 2 || isExplained)
                .as("{%s} with p = %s is missing", Shop.list(set), best)
                .isTrue();
    }

    private static List<JsonNode> rows(JsonNode answer) {
        return answer.get("rows").valueStream().toList();
    }
}
