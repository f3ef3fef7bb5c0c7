package org.adit.server.mining.patterns.sequences;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.server.testing.Project;
import org.adit.server.testing.Shop;
import tools.jackson.databind.JsonNode;

/** Sequential patterns against the definition, through the command line. */
class SequencesTest {
    private static final int MAX_LENGTH = 4;

    private record Span(int low, int high, int items) {}

    private record Limits(int minGap, int maxGap, int window) {}

    @Property(tries = 20, seed = "1")
    void patternsMeetTheDefinition(@ForAll long seed) throws IOException {
        Path home = Files.createTempDirectory("sequences");
        Shop shop = new Shop(seed, home);
        SplittableRandom random = shop.random;
        int minGap = random.nextBoolean() ? 0 : random.nextInt(4);
        Limits limits = new Limits(
                minGap,
                random.nextBoolean() ? 99 : minGap + random.nextInt(1, 9),
                random.nextBoolean() ? 0 : random.nextInt(6));
        // Tenths are no binary fractions, and hours need a unit.
        int style = random.nextInt(3);
        IntFunction<String> time = at -> List.of(
                        "" + BigDecimal.valueOf(at, 1),
                        "" + LocalDate.of(2024, 2, 20).plusDays(at),
                        "" + LocalDateTime.of(2024, 2, 20, 5, 30).plusHours(at))
                .get(style);
        IntFunction<String> gap = span -> List.of("" + BigDecimal.valueOf(span, 1), "" + span, 60 * span + "min")
                .get(style);
        List<String> lines = new ArrayList<>();
        List<List<Span>> customers = new ArrayList<>();
        for (int customer = random.nextInt(4, 16); customer > 0; customer--) {
            Map<Integer, Integer> visits = new TreeMap<>();
            random.ints(random.nextInt(1, 7), 0, 20).forEach(at -> visits.put(at, shop.some(2, 4)));
            String id = "c" + customer;
            visits.forEach((at, items) ->
                    Shop.itemsOf(items).forEach(item -> lines.add(id + "," + time.apply(at) + "," + Shop.name(item))));
            customers.add(spans(visits, limits, shop));
        }
        Collections.shuffle(lines, random);
        lines.addFirst("who,when,what");
        int minCount = random.nextInt(2, 5);
        int minLength = random.nextInt(1, 4);
        int required = random.nextInt(3) == 0 ? 1 << random.nextInt(4) : 0;
        int excluded = random.nextInt(3) == 0 ? 1 << random.nextInt(4) & ~required : 0;
        Map<List<Integer>, Integer> expected = new HashMap<>();
        grow(List.of(), customers, minCount, limits, shop, expected);
        expected.keySet()
                .removeIf(pattern -> length(pattern) < minLength
                        || pattern.stream().anyMatch(element -> (element & excluded) != 0)
                        || (required != 0 && pattern.stream().allMatch(element -> (element & required) == 0)));
        List<Object> options = List.of(
                Files.write(home.resolve("visits.csv"), lines),
                "--id",
                "who",
                "--time",
                "when",
                "--item",
                "what",
                "--min-count",
                minCount,
                "--min-length",
                minLength,
                "--max-length",
                MAX_LENGTH,
                "--min-gap",
                gap.apply(limits.minGap()),
                "--max-gap",
                gap.apply(limits.maxGap()),
                "--window",
                gap.apply(limits.window()),
                "--require=" + Shop.list(required),
                "--exclude=" + Shop.list(excluded));

        List<JsonNode> rows = shop.ask("sequences", options, shop.taxonomyOption())
                .get("rows")
                .valueStream()
                .toList();

        assertThat(rows.stream()
                        .collect(Collectors.toMap(
                                row -> row.get("sequence")
                                        .valueStream()
                                        .map(Shop::setOf)
                                        .toList(),
                                row -> row.get("count").asInt())))
                .isEqualTo(expected);
        assertThat(shop.ask("sequences", options, shop.taxonomyOption(), "--top", 7)
                        .get("rows")
                        .valueStream()
                        .toList())
                .isEqualTo(rows.stream().limit(7).toList());
        Project.delete(home);
    }

    private static List<Span> spans(Map<Integer, Integer> visits, Limits limits, Shop shop) {
        List<Span> spans = new ArrayList<>();
        for (int low : visits.keySet()) {
            for (int high : visits.keySet()) {
                if (high >= low && high - low <= limits.window()) {
                    spans.add(new Span(
                            low,
                            high,
                            shop.withAncestors(IntStream.rangeClosed(low, high)
                                    .map(at -> visits.getOrDefault(at, 0))
                                    .reduce(0, (a, b) -> a | b))));
                }
            }
        }
        return spans;
    }

    private static int length(List<Integer> pattern) {
        return pattern.stream().mapToInt(Integer::bitCount).sum();
    }

    private static void grow(
            List<Integer> pattern,
            List<List<Span>> customers,
            int minCount,
            Limits limits,
            Shop shop,
            Map<List<Integer>, Integer> found) {
        for (int item = 0; item < Shop.ITEMS && length(pattern) < MAX_LENGTH; item++) {
            for (boolean joins : List.of(false, true)) {
                List<Integer> longer = new ArrayList<>(pattern);
                if (joins && (pattern.isEmpty() || pattern.getLast() >= 1 << item)) {
                    continue;
                }
                longer.add((joins ? longer.removeLast() : 0) | 1 << item);
                List<List<Span>> holders = customers.stream()
                        .filter(spans -> holds(spans, longer, null, limits))
                        .toList();
                if (holders.size() >= minCount && !shop.pairsRelatives(longer.getLast())) {
                    found.put(longer, holders.size());
                    grow(longer, holders, minCount, limits, shop, found);
                }
            }
        }
    }

    private static boolean holds(List<Span> spans, List<Integer> rest, Span before, Limits limits) {
        return rest.isEmpty()
                || spans.stream()
                        .anyMatch(span -> (span.items() & rest.getFirst()) == rest.getFirst()
                                && (before == null
                                        || (span.low() - before.high() > limits.minGap()
                                                && span.high() - before.low() <= limits.maxGap()))
                                && holds(spans, rest.subList(1, rest.size()), span, limits));
    }
}
