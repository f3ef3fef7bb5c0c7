package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;

/** How often associations and sequences give a finding where nothing goes with anything. */
final class NoiseBaskets {
    private static final int TABLES = 400;
    private static final int BASKETS = 5_000;
    private static final int ITEMS = 100;

    /** How a basket is filled. The chance of an item falls with its rank. */
    private enum Filling {
        INDEPENDENT("independent items"),
        /** Blind draws, of which some baskets get far more than others. */
        UNEVEN("baskets of very different sizes");

        final String label;

        Filling(String label) {
            this.label = label;
        }
    }

    private NoiseBaskets() {}

    static void measure(Bench bench, Adit adit, Result.Builder result) throws IOException {
        int tables = (int) bench.scaled(TABLES);
        Map<String, Request> questions = new TreeMap<>(Map.of(
                "associations", Request.of("associations", "noise").withAll(Map.of("id", "basket", "item", "item")),
                "sequences",
                        Request.of("sequences", "noise")
                                .withAll(Map.of("id", "customer", "time", "basket", "item", "item"))));
        for (Filling filling : Filling.values()) {
            Map<String, Integer> fooled = new TreeMap<>();
            for (int seed = 0; seed < tables; seed++) {
                adit.load(write(bench, filling, new SplittableRandom(seed)), "noise");
                questions.forEach((verb, request) ->
                        fooled.merge(verb, adit.run(request).rows().iterator().hasNext() ? 1 : 0, Integer::sum));
            }
            fooled.forEach((verb, count) -> result.row(
                    "noise: " + verb + ", " + filling.label, "tables with any finding", (double) count / tables));
        }
    }

    /** A few customers have most of the baskets. */
    private static Path write(Bench bench, Filling filling, SplittableRandom random) throws IOException {
        StringBuilder csv = new StringBuilder("customer,basket,item\n");
        for (int basket = 0; basket < BASKETS; basket++) {
            String start = (int) (200 * random.nextExponential()) + "," + basket + ",i";
            IntStream items = filling == Filling.INDEPENDENT
                    ? IntStream.range(0, ITEMS).filter(item -> random.nextDouble() < 0.6 / (item + 1))
                    : random.doubles(1 + (long) (4 * random.nextExponential()))
                            .mapToInt(draw -> (int) Math.pow(ITEMS, draw));
            // An item of its own keeps an empty basket in the table.
            IntStream.concat(items, IntStream.of(ITEMS + basket))
                    .forEach(item -> csv.append(start).append(item).append('\n'));
        }
        return Files.writeString(bench.folder.resolve("noise.csv"), csv);
    }
}
