package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The default answer of sequences, on visits with known causes. */
class SequenceFindingsTest extends BasketCommands {
    /** Customers differ in how often they come and in what they like. A habit may then change their visits. */
    private static List<List<String>> customers(
            long seed, int count, BiConsumer<List<String>, SplittableRandom> habit) {
        SplittableRandom random = new SplittableRandom(seed);
        return Stream.generate(() -> {
                    int taste = random.nextInt(3) * 5;
                    List<String> visits = random.ints(2 + (long) (6 * random.nextExponential()), 1, 12)
                            .mapToObj(bound -> "i" + (taste + random.nextInt(bound)))
                            .collect(Collectors.toCollection(ArrayList::new));
                    habit.accept(visits, random);
                    return List.copyOf(visits);
                })
                .limit(count)
                .toList();
    }

    /** A visit every seven hours, with the date and the time in two columns, the latest first. */
    private Path log(List<List<String>> customers) {
        StringBuilder csv = new StringBuilder("customer,date,time,item\n");
        for (int id = 0; id < customers.size(); id++) {
            for (int at = customers.get(id).size() - 1; at >= 0; at--) {
                String time =
                        LocalDateTime.of(2025, 1, 1, 6, 30).plusHours(7L * at).toString();
                csv.append(id + "," + time.replace('T', ',') + ","
                        + customers.get(id).get(at) + "\n");
            }
        }
        return write("log.csv", csv.toString());
    }

    private List<JsonNode> orders(Object... arguments) {
        return json(Stream.concat(Stream.of("sequences"), Stream.of(arguments)).toArray())
                .get("rows")
                .valueStream()
                .toList();
    }

    private static List<String> itemsOf(JsonNode order) {
        return order.get("sequence")
                .valueStream()
                .map(element -> element.get(0).asString())
                .toList();
    }

    /** Whether the items come in this order from a position on, each at most so many visits after the one before. */
    private static boolean holds(List<String> visits, List<String> items, int from, int to, int reach) {
        return items.isEmpty()
                || IntStream.range(from, Math.min(to, visits.size()))
                        .anyMatch(at -> visits.get(at).equals(items.getFirst())
                                && holds(visits, items.subList(1, items.size()), at + 1, at + 1 + reach, reach));
    }

    private static long count(List<List<String>> customers, List<String> items, int reach) {
        return customers.stream()
                .filter(visits -> holds(visits, items, 0, visits.size(), reach))
                .count();
    }

    @Test
    void popularItemsTastesAndBusyCustomersMakeNoOrder() {
        assertThat(LongStream.range(0, 20)
                        .filter(seed -> !orders(log(customers(seed, 800, (visits, random) -> {})))
                                .isEmpty())
                        .count())
                .isLessThanOrEqualTo(1);
    }

    @Test
    void anEarlyDayDoesNotLeadToEverything() {
        assertThat(orders(log(customers(3, 2000, (visits, random) -> {})), "--context", "weekday"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1000, 1000d", "2, 14h"})
    void aPlantedOrderIsFoundWithExactCounts(int reach, String gap) {
        List<List<String>> customers = customers(1, 3000, (visits, random) -> {
            for (String item : List.of("phone", "cover", "cable")) {
                if (random.nextInt(8) == 0) {
                    visits.add(random.nextInt(visits.size() + 1), item);
                }
            }
            if (visits.contains("phone") && random.nextBoolean()) {
                visits.add(visits.indexOf("phone") + 1, "cover");
            }
        });

        List<JsonNode> found = orders(log(customers), "--max-gap", gap);

        List<String> planted = List.of("phone", "cover");
        assertThat(found).map(SequenceFindingsTest::itemsOf).containsExactly(planted);
        assertThat(found.getFirst().get("count").asLong()).isEqualTo(count(customers, planted, reach));
        assertThat(found.getFirst().get("reversed").asLong()).isEqualTo(count(customers, planted.reversed(), reach));
        assertThat(found.getFirst().get("confidence").asDouble())
                .isCloseTo(
                        (double) count(customers, planted, reach) / count(customers, List.of("phone"), reach),
                        within(1e-12));
    }

    @Test
    void aChainTakesThePlaceOfItsEnds() {
        List<String> chain = List.of("trial", "signup", "upgrade");
        List<List<String>> customers = customers(2, 4000, (visits, random) -> {
            for (String item : chain) {
                if (random.nextInt(6) == 0) {
                    visits.add(random.nextInt(visits.size() + 1), item);
                }
            }
            if (random.nextInt(6) == 0) {
                visits.addAll(random.nextInt(visits.size() + 1), chain);
            }
        });
        Path log = log(customers);

        List<JsonNode> found = orders(log);

        assertThat(found)
                .map(SequenceFindingsTest::itemsOf)
                .contains(chain)
                .allMatch(chain::containsAll)
                .doesNotContain(List.of("trial", "upgrade"));
        assertThat(found)
                .allSatisfy(order ->
                        assertThat(order.get("count").asLong()).isEqualTo(count(customers, itemsOf(order), 1000)));
        assertThat(orders(log, "--threads", 1)).isEqualTo(found);
        assertThat(orders(log, "--about", "i1")).isEmpty();
        assertThat(orders(log, "--about", "trial"))
                .map(SequenceFindingsTest::itemsOf)
                .contains(chain)
                .doesNotContain(List.of("trial", "upgrade"));
        assertThat(orders(log, "--top", 1).getFirst().propertyNames()).containsExactly("sequence", "count", "support");
    }
}
