package org.adit.server.testing;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Random baskets with a taxonomy, prices and constraints, and their itemsets and rules by brute force. A set is a mask. */
public final class Shop {
    public static final int ITEMS = 10;

    /** The last items are only ever ancestors. */
    private static final int SOLD = 8;

    public final SplittableRandom random;
    public final int[] ancestors = new int[ITEMS];
    private final List<String> edges = new ArrayList<>(List.of("child,parent"));
    private final int[] tenths = new int[ITEMS];
    private final double[] popularity;
    private final Path home;

    public Shop(long seed, Path home) {
        this.random = new SplittableRandom(seed);
        this.home = home;
        double density = random.nextDouble(0.2, 1.6);
        popularity = random.doubles(SOLD, 0, density).toArray();
        boolean hasTaxonomy = random.nextInt(3) == 0;
        int cheapest = random.nextInt(4) == 0 ? -10 : 0;
        for (int child = ITEMS - 1; child >= 0; child--) {
            tenths[child] = random.nextInt(cheapest, 20);
            for (int parent = child + 1; hasTaxonomy && parent < ITEMS; parent++) {
                if (random.nextInt(parent < SOLD ? 25 : 4) == 0) {
                    edges.add(name(child) + "," + name(parent));
                    ancestors[child] |= 1 << parent | ancestors[parent];
                }
            }
        }
    }

    public static String name(int item) {
        return "i" + item;
    }

    public static IntStream itemsOf(int set) {
        return IntStream.range(0, ITEMS).filter(item -> (set >> item & 1) == 1);
    }

    public static int setOf(JsonNode names) {
        return names.valueStream()
                .mapToInt(name -> 1 << Integer.parseInt(name.asString().substring(1)))
                .sum();
    }

    public static String list(int set) {
        return itemsOf(set).mapToObj(Shop::name).collect(Collectors.joining(","));
    }

    /** Up to so many of the first items. */
    public int some(int most, int items) {
        return random.ints(most, 0, items).reduce(0, (set, item) -> set | 1 << item);
    }

    public int basket() {
        int basket = IntStream.range(0, SOLD)
                .filter(item -> random.nextDouble() < popularity[item])
                .map(item -> 1 << item)
                .sum();
        // Makes extensions perfect below the root.
        return (basket & 1) == 1 && popularity[1] > 0.4 ? basket | 2 : basket;
    }

    public int withAncestors(int set) {
        return itemsOf(set).map(item -> ancestors[item]).reduce(set, (a, b) -> a | b);
    }

    public boolean pairsRelatives(int set) {
        return itemsOf(set).anyMatch(item -> (ancestors[item] & set) != 0);
    }

    public List<Object> taxonomyOption() throws IOException {
        return edges.size() == 1 ? List.of() : List.of("--taxonomy", Files.write(home.resolve("taxonomy.csv"), edges));
    }

    /** The baskets that hold each set. */
    public int[] counts(Collection<Integer> baskets) {
        int[] counts = new int[1 << ITEMS];
        baskets.forEach(basket -> counts[withAncestors(basket)]++);
        for (int item = 0; item < ITEMS; item++) {
            for (int set = 0; set < counts.length; set++) {
                counts[set] += (set >> item & 1) == 0 ? counts[set | 1 << item] : 0;
            }
        }
        return counts;
    }

    /** A random kind, threshold and constraints. */
    public final class Question {
        public final List<Object> options = new ArrayList<>();
        public final String kind =
                List.of("frequent", "frequent", "closed", "maximal").get(random.nextInt(4));
        private final int percent = random.nextBoolean() ? random.nextInt(1, 50) : 0;
        private final int count = random.nextInt(1, 12);
        private final int minLength = sometimes("--min-length", random.nextInt(1, 4), 1);
        private final int maxLength = sometimes("--max-length", random.nextInt(minLength, 6), ITEMS);
        private final int required = random.nextInt(4) == 0 ? some(2, ITEMS) : 0;
        private final int excluded = random.nextInt(4) == 0 ? some(3, ITEMS) & ~required : 0;
        private final int[] bounds = {-1000, 1000, -1000, 1000};
        private final boolean isWithinConstraints = !kind.equals("frequent") && random.nextBoolean();

        public Question() throws IOException {
            options.addAll(List.of(
                    "--kind",
                    kind,
                    percent > 0 ? "--min-support=" + BigDecimal.valueOf(percent, 2) : "--min-count=" + count));
            options.addAll(isWithinConstraints ? List.of("--within-constraints") : List.of());
            options.addAll(required == 0 ? List.of() : List.of("--require", list(required)));
            options.addAll(excluded == 0 ? List.of() : List.of("--exclude", list(excluded)));
            if (random.nextInt(4) == 0) {
                List<String> prices = Stream.concat(
                                Stream.of("item,price"),
                                IntStream.range(0, ITEMS)
                                        .mapToObj(item -> name(item) + "," + BigDecimal.valueOf(tenths[item], 1)))
                        .toList();
                options.addAll(List.of("--attribute", Files.write(home.resolve("prices.csv"), prices)));
                for (int bound : random.ints(2, 0, 4).distinct().toArray()) {
                    bounds[bound] = List.of(0, 20, 0, 12).get(bound) + random.nextInt(bound < 2 ? 21 : 12);
                    options.add(List.of("--min-sum=", "--max-sum=", "--min-highest=", "--max-highest=")
                                    .get(bound)
                            + BigDecimal.valueOf(bounds[bound], 1));
                }
            }
        }

        private int sometimes(String option, int value, int usual) {
            if (random.nextInt(4) > 0) {
                return usual;
            }
            options.addAll(List.of(option, value));
            return value;
        }

        public int minCount(int baskets) {
            return percent > 0 ? Math.max(1, Math.ceilDiv(percent * baskets, 100)) : count;
        }

        /** The sets and their counts, the most frequent first, then the shortest, and then by their items. */
        public Map<Integer, Integer> itemsets(int[] counts) {
            IntPredicate isFrequent =
                    set -> counts[set] >= minCount(counts[0]) && (set & excluded) == 0 && !pairsRelatives(set);
            IntPredicate isOutdone = set -> !kind.equals("frequent")
                    && IntStream.range(set + 1, counts.length)
                            .filter(larger -> (larger & set) == set)
                            .anyMatch(larger -> isFrequent.test(larger)
                                    && (!isWithinConstraints || meetsConstraints(larger))
                                    && (kind.equals("maximal") || counts[larger] == counts[set]));
            Map<Integer, Integer> found = new LinkedHashMap<>();
            IntStream.range(1, counts.length)
                    .filter(isFrequent.and(isOutdone.negate()).and(this::meetsConstraints))
                    .boxed()
                    .sorted(Comparator.comparingInt((Integer set) -> -counts[set])
                            .thenComparingInt(Integer::bitCount)
                            .thenComparing(Shop::list))
                    .forEach(set -> found.put(set, counts[set]));
            return found;
        }

        private boolean meetsConstraints(int set) {
            IntSummaryStatistics prices = itemsOf(set).map(item -> tenths[item]).summaryStatistics();
            return prices.getCount() >= minLength
                    && prices.getCount() <= maxLength
                    && (set & required) == required
                    && prices.getSum() >= bounds[0]
                    && prices.getSum() <= bounds[1]
                    && prices.getMax() >= bounds[2]
                    && prices.getMax() <= bounds[3];
        }
    }

    /** Runs a command line, whose parts may be lists, for JSON. */
    public JsonNode ask(Object... parts) {
        return Run.of(
                        home,
                        Stream.concat(
                                        Stream.of(parts)
                                                .flatMap(part ->
                                                        part instanceof List<?> list ? list.stream() : Stream.of(part)),
                                        Stream.of("--format", "json"))
                                .toArray())
                .json();
    }

    /** The sets and counts of an answer, in its order. */
    public static List<Map.Entry<Integer, Integer>> itemsetsOf(JsonNode answer) {
        return answer.get("rows")
                .valueStream()
                .map(row -> Map.entry(setOf(row.get("items")), row.get("count").asInt()))
                .toList();
    }
}
