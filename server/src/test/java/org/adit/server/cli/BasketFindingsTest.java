package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The default answer of associations, on baskets with known causes. */
class BasketFindingsTest extends BasketCommands {
    /** Independent items of falling popularity, to which a habit may add. */
    private Path shop(String name, long seed, int baskets, BiConsumer<Set<String>, SplittableRandom> habit) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder csv = new StringBuilder("order,item\n");
        for (int order = 0; order < baskets; order++) {
            Set<String> items = new TreeSet<>(List.of("rare" + random.nextInt(200)));
            IntStream.range(0, 30)
                    .filter(item -> random.nextDouble() < 0.6 / (item + 2))
                    .forEach(item -> items.add("i" + item));
            habit.accept(items, random);
            for (String item : items) {
                csv.append(seed * baskets + order).append(',').append(item).append('\n');
            }
        }
        return write(name, csv.toString());
    }

    private static void add(Set<String> items, String item, boolean isBought) {
        if (isBought) {
            items.add(item);
        }
    }

    private Path twoPairs(String name, long seed) {
        return shop(name, seed, 6000, (items, random) -> {
            add(items, "i25", items.contains("i3") && random.nextDouble() < 0.2);
            add(items, "i3", items.contains("i9") && random.nextDouble() < 0.5);
        });
    }

    private List<String> rules(Object... arguments) {
        return json(Stream.concat(Stream.of("associations"), Stream.of(arguments))
                        .toArray())
                .get("rows")
                .valueStream()
                .map(rule -> (rule.get("antecedent") + ">" + rule.get("consequent")).replaceAll("[\\[\\]\"]", ""))
                .toList();
    }

    @Test
    void independentItemsGiveNothingEvenIfBasketsDifferInSize() {
        long fooled = LongStream.range(0, 20)
                .filter(seed -> !rules(shop("noise.csv", seed, 2000, (items, random) -> {
                            // A weekly shop holds more of everything.
                            int more = seed % 2 == 0 && random.nextInt(5) == 0 ? 12 : 0;
                            random.ints(more, 0, 30).forEach(item -> items.add("i" + item));
                        }))
                        .isEmpty())
                .count();

        assertThat(fooled).isLessThanOrEqualTo(1);
    }

    @Test
    void bestSellersDoNotGoTogetherInBlindlyFilledBaskets() {
        for (int kinds : List.of(15, 25, 100)) {
            Path file = shop("blind.csv", kinds, 20_000, (items, random) -> {
                items.clear();
                random.doubles(1 + (long) Math.min(30, Math.exp(0.7 + 0.8 * random.nextGaussian())))
                        .forEach(draw -> items.add("i" + (int) Math.pow(kinds + 1.0, draw)));
            });

            assertThat(rules(file)).as("%d items", kinds).isEmpty();
        }
    }

    @Test
    void aBundleIsFoundThoughNoOtherBasketHasItsSize() {
        Path file = shop("shop.csv", 4, 3000, (items, random) -> {
            items.clear();
            items.addAll(random.nextInt(100) == 0 ? List.of("razor", "blades") : List.of("i" + random.nextInt(30)));
        });

        assertThat(rules(file)).containsExactly("razor>blades");
    }

    @Test
    void aPairAppearsOnceInEveryFormatAtAnyConfidence() {
        Path file = twoPairs("shop.csv", 1);

        assertThat(rules(file)).containsExactlyInAnyOrder("i25>i3", "i9>i3");
        assertThat(rules(file, "--antecedent", "i3", "--consequent", "i25")).containsExactly("i3>i25");
        for (String format : List.of("table", "csv", "markdown")) {
            assertThat(Run.of(home, "associations", file, "--format", format)
                            .output()
                            .lines())
                    .filteredOn(line -> line.contains("{"))
                    .hasSize(2);
        }
    }

    @Test
    void aCommonCauseMakesNoPairAndAJointCauseMakesATriple() {
        Path file = shop("shop.csv", 2, 12_000, (items, random) -> {
            add(items, "grill", random.nextDouble() < 0.1);
            add(items, "coal", random.nextDouble() < (items.contains("grill") ? 0.6 : 0.02));
            add(items, "lighter", random.nextDouble() < (items.contains("grill") ? 0.5 : 0.02));
            add(items, "lime", random.nextDouble() < (items.containsAll(List.of("i0", "i1")) ? 0.5 : 0.02));
        });

        // Both together are a surer sign of a grill than either is.
        assertThat(rules(file))
                .containsExactlyInAnyOrder("coal>grill", "lighter>grill", "coal,lighter>grill", "i0,i1>lime");
        assertThat(rules(file, "--about", "coal", "--max-length", 2)).containsExactly("coal>grill");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--min-count=30",
                "--min-support=0.5%",
                "--min-confidence=0.5",
                "--min-lift=1",
                "--top=50",
                "--sort=lift",
                "--all"
            })
    void anOptionOfTheCompleteAnswerSelectsItUnlessFindingsAreAskedFor(String option) {
        Path file = twoPairs("shop.csv", 1);

        assertThat(json("associations", file, option).at("/rows/0").propertyNames())
                .hasSize(9);
        assertThat(rules(file, option)).hasSizeGreaterThan(2);
        assertThat(rules(file, option, "--findings")).containsExactlyInAnyOrder("i25>i3", "i9>i3");
    }

    @Test
    void oneItemsStoryHasItOnEitherSide() {
        Path file = twoPairs("shop.csv", 1);

        assertThat(rules(file, "--about", "I9")).containsExactly("i9>i3");
        assertThat(rules(file, "--about", "i3")).hasSize(2);
        assertThat(Run.of(home, "associations", file, "--about", "i0").output()).contains("found no rule with i0");
        assertThat(Run.of(home, "associations", file, "--about", "rar").errors())
                .contains("which is no item; choose from rare");
        assertThat(Run.of(home, "associations", file, "--about", "i3", "--exclude", "i*")
                        .errors())
                .contains("in both --about and --exclude");
        assertThat(Run.of(home, "associations", file, "--findings", "--min-length", 7)
                        .errors())
                .contains("2 to 6 items");
    }

    @Test
    void theContextJoinsTheBasketsOfATillLog() {
        Path till = home.resolve("till.csv");
        Run.of(home, "generate", "till", "--output", till);

        assertThat(rules(till)).containsExactlyInAnyOrder("scone>jam", "toast>coffee");
        assertThat(rules(till, "--context", "weekend,daypart"))
                .containsExactlyInAnyOrder("scone>jam", "toast>coffee", "weekend=true>pancakes", "daypart=midday>soup");
        assertThat(rules(
                        till,
                        "--derive",
                        "lunch = hour(time) >= 11 and hour(time) < 14",
                        "--context",
                        "lunch",
                        "--about",
                        "soup"))
                .containsExactly("lunch=true>soup");
    }

    @Test
    void neitherLargerWeekendBasketsNorOverlappingCategoriesMakeFindings() throws IOException {
        Path file = shop(
                "shop.csv",
                6,
                6000,
                (items, random) ->
                        random.ints(random.nextInt(3) == 0 ? 6 : 0, 0, 30).forEach(item -> items.add("i" + item)));
        Map<String, Long> sizes = Files.readAllLines(file).stream()
                .skip(1)
                .collect(Collectors.groupingBy(line -> line.split(",", 0)[0], TreeMap::new, Collectors.counting()));
        SplittableRandom random = new SplittableRandom(1);
        Path days = write(
                "days.csv",
                sizes.entrySet().stream()
                        .map(order -> order.getKey() + "," + (random.nextInt(12) < order.getValue()))
                        .collect(Collectors.joining("\n", "order,weekend\n", "\n")));
        Path taxonomy = write("kinds.csv", "child,parent\ni1,fruit\ni2,fruit\ni2,organic\ni3,organic\n");

        assertThat(rules(file, "--join", days, "--on", "order", "--context", "weekend"))
                .isEmpty();
        assertThat(rules(file, "--taxonomy", taxonomy)).isEmpty();
    }

    @Test
    void aPlaceholderIsNoFinding() {
        Path file = shop("shop.csv", 3, 3000, (items, random) -> add(items, "NONE", items.contains("i5")));

        assertThat(rules(file)).isEmpty();
        assertThat(Run.of(home, "associations", file).errors()).contains("left the item NONE out");
        assertThat(rules(file, "--about", "NONE")).hasSize(1);
    }

    @Test
    void storedFindingsFollowTheirTable() {
        json("load", twoPairs("old.csv", 1), "--as", "t");
        assertThat(rules("t", "--findings", "--alpha", "0.01", "--as", "links")).hasSize(2);
        json(
                "append",
                shop("new.csv", 5, 6000, (items, random) -> add(items, "i20", items.contains("i15"))),
                "--to",
                "t");

        JsonNode refreshed = json("refresh", "links");

        assertThat(refreshed.get("rows"))
                .hasSize(3)
                .isEqualTo(json("associations", "t", "--alpha", "0.01").get("rows"));
        assertThat(refreshed.at("/summary/alpha").asDouble()).isEqualTo(0.01);
        assertThat(json("export", "links").get("rows")).hasSize(3);
        assertThat(json("refresh", "links", "--about", "i20").get("rows")).hasSize(1);
        assertThat(Run.of(home, "refresh", "links", "--kind", "maximal").errors())
                .contains("needs a threshold");
        assertThat(Run.of(home, "associations", "links").errors()).contains("holds a result");
    }
}
