package org.adit.server.mining.patterns.itemsets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Shop;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import tools.jackson.databind.JsonNode;

/** Every kind of itemset and rule against brute force, through the command line. */
class ItemsetsTest {
    private Path home;

    @BeforeTry
    void createHome() throws IOException {
        home = Files.createTempDirectory("itemsets");
    }

    @AfterTry
    void deleteHome() throws IOException {
        Project.delete(home);
    }

    private List<Object> source(Shop shop, List<Integer> baskets) throws IOException {
        Path file = Files.write(
                home.resolve("baskets.csv"),
                baskets.stream()
                        .map(basket -> basket == 0 ? "?" : Shop.list(basket))
                        .toList());
        return Stream.concat(
                        Stream.of(file, "--layout", "baskets", "--threads", shop.random.nextInt(1, 4)),
                        shop.taxonomyOption().stream())
                .toList();
    }

    private static List<Integer> baskets(Shop shop) {
        return Stream.generate(shop::basket)
                .limit(shop.random.nextInt(4) == 0 ? shop.random.nextInt(200, 3000) : shop.random.nextInt(1, 60))
                .toList();
    }

    @Property(tries = 50, seed = "1")
    void itemsetsAreListedCountedAndRanked(@ForAll long seed) throws IOException {
        Shop shop = new Shop(seed, home);
        List<Integer> baskets = baskets(shop);
        List<Object> source = source(shop, baskets);
        Shop.Question question = shop.new Question();
        List<Map.Entry<Integer, Integer>> expected =
                List.copyOf(question.itemsets(shop.counts(baskets)).entrySet());
        int top = shop.random.nextInt(1, 30);

        assertThat(Shop.itemsetsOf(shop.ask("itemsets", source, question.options)))
                .as("%s", question.options)
                .isEqualTo(expected);
        assertThat(shop.ask("itemsets", source, question.options, "--count-only")
                        .at("/summary/count")
                        .asInt())
                .isEqualTo(expected.size());
        assertThat(Shop.itemsetsOf(shop.ask("itemsets", source, question.options, "--top", top)))
                .isEqualTo(expected.stream().limit(top).toList());
    }

    @Property(tries = 40, seed = "2")
    void rulesAndTheirMeasures(@ForAll long seed) throws IOException {
        Shop shop = new Shop(seed, home);
        List<Integer> baskets = baskets(shop);
        Shop.Question question = shop.new Question();
        int[] counts = shop.counts(baskets);
        int percent = 10 * shop.random.nextInt(11);
        int longest = shop.random.nextInt(1, 6);
        int left = shop.random.nextInt(3) > 0 ? 1023 : shop.random.nextInt(1, 1024);
        int right = List.of(1023, 1023, 1 << shop.random.nextInt(8), shop.random.nextInt(1, 1024))
                .get(shop.random.nextInt(4));
        boolean dropsRedundant = shop.random.nextInt(3) == 0;
        Set<List<Integer>> expected = new HashSet<>();
        question.itemsets(counts).forEach((set, count) -> {
            for (int y = (set - 1) & set; y > 0; y = (y - 1) & set) {
                int x = set & ~y;
                if (100L * count >= (long) percent * counts[x]
                        && Integer.bitCount(y) <= longest
                        && (x & ~left) == 0
                        && (y & ~right) == 0
                        && !(dropsRedundant && isRedundant(x, y, counts))) {
                    expected.add(List.of(x, y, count));
                }
            }
        });
        String measure = List.of("lift", "confidence", "support", "leverage").get(shop.random.nextInt(4));
        List<Object> options = List.of(
                "--min-confidence",
                percent + "%",
                "--max-consequent",
                longest,
                "--antecedent",
                Shop.list(left),
                "--consequent",
                Shop.list(right),
                "--sort",
                measure);

        List<JsonNode> rules = shop.ask(
                        "associations",
                        source(shop, baskets),
                        question.options,
                        options,
                        dropsRedundant ? List.of("--non-redundant") : List.of())
                .get("rows")
                .valueStream()
                .toList();

        List<List<Integer>> found = rules.stream()
                .map(rule -> List.of(
                        Shop.setOf(rule.get("antecedent")),
                        Shop.setOf(rule.get("consequent")),
                        rule.get("count").asInt()))
                .toList();
        assertThat(found).hasSameSizeAs(expected);
        assertThat(new HashSet<>(found)).isEqualTo(expected);
        assertThat(rules.stream().map(rule -> -rule.get(measure).asDouble())).isSorted();
        rules.stream()
                .filter(rule -> shop.random.nextInt(rules.size()) < 20)
                .forEach(rule -> checkMeasures(rule, counts));
    }

    private static boolean isRedundant(int x, int y, int[] counts) {
        return IntStream.range(0, x)
                .anyMatch(part -> (part & x) == part
                        && (long) counts[part | y] * counts[x] >= (long) counts[x | y] * counts[part]);
    }

    private static void checkMeasures(JsonNode rule, int[] counts) {
        int x = counts[Shop.setOf(rule.get("antecedent"))];
        int y = counts[Shop.setOf(rule.get("consequent"))];
        int both = rule.get("count").asInt();
        double n = counts[0];
        double confidence = (double) both / x;
        assertThat(rule.get("confidence").asDouble()).isEqualTo(confidence);
        assertThat(rule.get("lift").asDouble()).isCloseTo(confidence / (y / n), within(1e-9));
        assertThat(rule.get("leverage").asDouble()).isCloseTo(both / n - x / n * y / n, within(1e-9));
        if (both == x) {
            assertThat(rule.get("conviction").isNull()).isTrue();
        } else {
            assertThat(rule.get("conviction").asDouble()).isCloseTo((1 - y / n) / (1 - confidence), within(1e-6));
        }
        double p = HypergeometricDistribution.of(counts[0], y, x).survivalProbability(both - 1);
        assertThat(rule.get("p").asDouble()).isCloseTo(p, within(1e-9 * p + 1e-300));
    }

    /** Many items in long, sparse and repeated baskets take the search through projections, weights and several words. */
    @Property(tries = 3, seed = "3")
    void wideDataAgreesWithPlainIntersections(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int items = random.nextInt(30, 400);
        List<Set<Integer>> baskets = new ArrayList<>();
        while (baskets.size() < 4000) {
            Set<Integer> basket = random.doubles(random.nextInt(1, 12))
                    .mapToObj(share -> (int) (items * share * share))
                    .collect(Collectors.toSet());
            baskets.addAll(Collections.nCopies(random.nextInt(200) == 0 ? random.nextInt(300) : 1, basket));
        }
        BitSet[] holders = Stream.generate(BitSet::new).limit(items).toArray(BitSet[]::new);
        IntStream.range(0, baskets.size())
                .forEach(basket -> baskets.get(basket).forEach(item -> holders[item].set(basket)));
        int minCount = random.nextInt(4, 20);
        Map<Set<String>, Integer> frequent = new HashMap<>();
        BitSet all = new BitSet();
        all.set(0, baskets.size());
        intersect(Set.of(), all, 0, holders, minCount, frequent);
        Map<String, Map<Set<String>, Integer>> expected =
                Map.of("frequent", frequent, "closed", new HashMap<>(frequent), "maximal", new HashMap<>(frequent));
        frequent.forEach((set, count) -> set.forEach(item -> {
            Set<String> subset =
                    set.stream().filter(other -> !other.equals(item)).collect(Collectors.toSet());
            expected.get("closed").remove(subset, count);
            expected.get("maximal").remove(subset);
        }));
        Path file = Files.write(
                home.resolve("wide.dat"),
                baskets.stream()
                        .map(basket -> basket.stream().map(String::valueOf).collect(Collectors.joining(" ")))
                        .toList());

        expected.forEach((kind, sets) -> assertThat(Run.of(
                                home, "itemsets", file, "--min-count", minCount, "--kind", kind, "--format", "json")
                        .json()
                        .get("rows")
                        .valueStream()
                        .collect(Collectors.toMap(
                                row -> row.get("items")
                                        .valueStream()
                                        .map(JsonNode::asString)
                                        .collect(Collectors.toSet()),
                                row -> row.get("count").asInt()))
                        .equals(sets))
                .as(kind)
                .isTrue());
    }

    private static void intersect(
            Set<String> set, BitSet rows, int from, BitSet[] holders, int minCount, Map<Set<String>, Integer> found) {
        for (int item = from; item < holders.length; item++) {
            BitSet both = (BitSet) rows.clone();
            both.and(holders[item]);
            if (both.cardinality() >= minCount) {
                Set<String> larger = Stream.concat(set.stream(), Stream.of(String.valueOf(item)))
                        .collect(Collectors.toSet());
                found.put(larger, both.cardinality());
                intersect(larger, both, item + 1, holders, minCount, found);
            }
        }
    }

    @Property(tries = 8, seed = "4")
    void refreshFollowsRandomAppendsDeletesAndOptions(@ForAll long seed) throws IOException {
        Shop shop = new Shop(seed, home);
        boolean isLong = shop.random.nextBoolean();
        Map<Integer, Integer> baskets = new TreeMap<>();
        shop.ask("load", grow(shop, baskets, isLong, 40), "--as", "t", "--layout", isLong ? "long" : "baskets");
        Shop.Question question = shop.new Question();
        shop.ask("itemsets", "t", question.options, shop.taxonomyOption(), "--as", "sets");
        for (int step = 0; step < 5; step++) {
            for (int changes = shop.random.nextInt(4); changes > 0; changes--) {
                if (shop.random.nextBoolean()) {
                    shop.ask("append", grow(shop, baskets, isLong, shop.random.nextInt(1, 20)), "--to", "t");
                } else {
                    shrink(shop, baskets);
                }
            }
            List<Object> changed = new ArrayList<>();
            if (shop.random.nextInt(3) == 0) {
                question.options.stream()
                        .map(Object::toString)
                        .filter(word -> word.startsWith("--") && !word.equals("--attribute"))
                        .forEach(option ->
                                changed.add("--clear=" + option.substring(2).replaceFirst("=.*", "")));
                question = shop.new Question();
                changed.addAll(question.options);
            }

            JsonNode answer = shop.ask("refresh", "sets", changed);

            assertThat(answer.at("/summary/baskets").asInt()).isEqualTo(baskets.size());
            assertThat(answer.at("/summary/recounted").isNumber())
                    .as("the table has kept track")
                    .isTrue();
            assertThat(Shop.itemsetsOf(answer))
                    .as("step %d, %s", step, question.options)
                    .isEqualTo(List.copyOf(
                            question.itemsets(shop.counts(baskets.values())).entrySet()));
        }
    }

    /** Writes more baskets. In the long layout they may add to old ones. Each has an empty row, so deleting items leaves it. */
    private Path grow(Shop shop, Map<Integer, Integer> baskets, boolean isLong, int count) throws IOException {
        List<String> lines = new ArrayList<>(isLong ? List.of("basket,item") : List.of());
        int last = baskets.keySet().stream().max(Comparator.naturalOrder()).orElse(0);
        int available = shop.random.nextBoolean() ? -1 : shop.random.nextInt(1 << Shop.ITEMS);
        for (int line = 1; line <= count; line++) {
            int id = isLong ? shop.random.nextInt(1, last + count + 1) : last + line;
            int basket = shop.basket() & available;
            baskets.merge(id, basket, (a, b) -> a | b);
            lines.addAll(
                    isLong
                            ? Stream.concat(Stream.of(""), Shop.itemsOf(basket).mapToObj(Shop::name))
                                    .map(item -> id + "," + item)
                                    .toList()
                            : List.of("?," + Shop.list(basket)));
        }
        return Files.write(home.resolve("more.csv"), lines);
    }

    private static void shrink(Shop shop, Map<Integer, Integer> baskets) {
        int low = shop.random.nextInt(60);
        int high = low + shop.random.nextInt(15);
        int item = shop.random.nextInt(-8, 8);
        shop.ask(
                "delete",
                "t",
                "--where",
                "basket between " + low + " and " + high + (item < 0 ? "" : " and item = '" + Shop.name(item) + "'"));
        baskets.keySet().removeIf(id -> item < 0 && id >= low && id <= high);
        baskets.replaceAll((id, basket) -> item >= 0 && id >= low && id <= high ? basket & ~(1 << item) : basket);
    }
}
