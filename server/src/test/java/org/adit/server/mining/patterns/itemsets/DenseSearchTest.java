package org.adit.server.mining.patterns.itemsets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dense baskets against plain intersections, through the command line. */
class DenseSearchTest {
    private static final int BASKETS = 1500;

    @TempDir
    Path home;

    private record Found(String items, int length, int count) {
        String line() {
            return "\"{" + items + "}\"," + count + "," + (double) count / BASKETS;
        }
    }

    /** Of one to three words. */
    private static String name(int item) {
        return "i" + item + "x".repeat(item % 4 == 0 ? item % 19 : 0);
    }

    /** Some items go with the one before them, and so are perfect extensions. The last is in every basket. */
    private static BitSet[] holders(int items, double least, double most) {
        SplittableRandom random = new SplittableRandom(items);
        BitSet[] holders = Stream.generate(BitSet::new).limit(items).toArray(BitSet[]::new);
        for (int item = 0; item < items; item++) {
            double share = item == items - 1 ? 1 : random.nextDouble(least, most);
            for (int basket = 0; basket < BASKETS; basket++) {
                holders[item].set(
                        basket, random.nextDouble() < share || (item % 7 == 6 && holders[item - 1].get(basket)));
            }
        }
        return holders;
    }

    private static void intersect(Found set, BitSet rows, int from, BitSet[] holders, int minCount, List<Found> all) {
        for (int item = from; item < holders.length; item++) {
            BitSet both = (BitSet) rows.clone();
            both.and(holders[item]);
            if (both.cardinality() >= minCount) {
                all.add(new Found(
                        (set.length() == 0 ? "" : set.items() + ", ") + name(item),
                        set.length() + 1,
                        both.cardinality()));
                intersect(all.getLast(), both, item + 1, holders, minCount, all);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "7, 0.2, 0.6, 3, 1, 99",
        "19, 0.5, 0.95, 190, 1, 99",
        "19, 0.5, 0.95, 70, 4, 8",
        "65, 0.2, 0.5, 80, 1, 99",
        "90, 0.1, 0.5, 60, 2, 4"
    })
    void countsListsAndRanks(int items, double least, double most, int minCount, int shortest, int longest)
            throws IOException {
        BitSet[] holders = holders(items, least, most);
        List<Found> all = new ArrayList<>();
        intersect(new Found("", 0, BASKETS), holders[items - 1], 0, holders, minCount, all);
        all.removeIf(set -> set.length() < shortest || set.length() > longest);
        Path file = Files.write(
                home.resolve("dense.csv"),
                IntStream.range(0, BASKETS)
                        .mapToObj(basket -> IntStream.range(0, items)
                                .filter(item -> holders[item].get(basket))
                                .mapToObj(DenseSearchTest::name)
                                .collect(Collectors.joining(",")))
                        .toList());
        List<Object> command = List.of(
                "itemsets",
                file,
                "--layout=baskets",
                "--format=csv",
                "--min-count=" + minCount,
                "--min-length=" + shortest,
                "--max-length=" + longest);

        List<String> listed = lines(command, "--threads=3");
        assertThat(listed.stream()
                        .sorted()
                        .toList()
                        .equals(all.stream().map(Found::line).sorted().toList()))
                .isTrue();
        assertThat(listed.equals(lines(command, "--threads=1"))).isTrue();
        assertThat(lines(command, "--count-only").getFirst()).endsWith("," + all.size());
        assertThat(lines(command, "--top=100").stream().map(line -> line.replaceFirst(".*\",(\\d+),.*", "$1")))
                .containsExactlyElementsOf(all.stream()
                        .map(Found::count)
                        .sorted(Comparator.reverseOrder())
                        .limit(100)
                        .map(String::valueOf)
                        .toList());
    }

    private List<String> lines(List<Object> command, String option) {
        return Run.of(home, Stream.concat(command.stream(), Stream.of(option)).toArray())
                .output()
                .lines()
                .skip(1)
                .toList();
    }
}
