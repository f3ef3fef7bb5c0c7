package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.StreamSupport;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.server.embed.EmbeddedAdit;

/** What the default answer makes of noise and of small planted effects, and what the exhaustive search prunes. */
final class FindingsSuite {
    private static final int PLANTED_TABLES = 50;
    private static final int CHANGED_ROWS = 200_000;
    private static final double USUAL_RATE = 0.1;
    private static final double USUALLY_FOUND = 0.8;

    private FindingsSuite() {}

    static Result run(Bench bench) throws IOException {
        Result.Builder result = Result.builder()
                .field("workload", Style.TEXT)
                .field("figure", Style.TEXT)
                .field("share", Style.PERCENT);
        try (Adit adit = EmbeddedAdit.open(bench.folder)) {
            NoiseTables.measure(bench, adit, result);
            NoiseBaskets.measure(bench, adit, result);
            Map<Integer, List<Double>> rates =
                    new TreeMap<>(Map.of(5_000, List.of(0.2, 0.25, 0.3), 50_000, List.of(0.13, 0.14, 0.16)));
            for (Map.Entry<Integer, List<Double>> size : rates.entrySet()) {
                for (double rate : size.getValue()) {
                    planted(bench, adit, size.getKey(), rate, result);
                }
            }
            smallestChange(bench, adit, result);
            Path insurance = bench.write(Workload.INSURANCE, 25_000);
            Path narrow = bench.write(Workload.NARROW, 25_000);
            for (String quality : List.of("z", "wracc")) {
                pruned(adit, insurance, Workload.INSURANCE, quality, 4, result);
                pruned(adit, narrow, Workload.NARROW, quality, 3, result);
            }
        }
        return result.build();
    }

    private static void planted(Bench bench, Adit adit, int rows, double rate, Result.Builder result)
            throws IOException {
        int noticed = 0;
        int whole = 0;
        for (int seed = 0; seed < PLANTED_TABLES; seed++) {
            List<List<String>> found = adit.rules(write(bench, seed, rows, rate), RuleQuery.target("y=yes")).stream()
                    .map(rule ->
                            rule.conditions().stream().map(Condition::column).toList())
                    .toList();
            noticed +=
                    found.stream().anyMatch(columns -> List.of("region", "age").containsAll(columns)) ? 1 : 0;
            whole += found.contains(List.of("region", "age")) ? 1 : 0;
        }
        String workload = Wording.count(rows, "row") + ", rate " + Math.round(100 * rate) + "% in the group";
        result.row(workload, "either condition found", (double) noticed / PLANTED_TABLES)
                .row(workload, "both found", (double) whole / PLANTED_TABLES);
    }

    /** Shrinks a group's fall until it is no longer found in most tables. */
    private static void smallestChange(Bench bench, Adit adit, Result.Builder result) throws IOException {
        Double smallest = null;
        for (double factor : List.of(0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9)) {
            if (changed(bench, adit, factor, result) < USUALLY_FOUND) {
                break;
            }
            smallest = 1 - factor;
        }
        result.row(
                "compare, " + Wording.count(CHANGED_ROWS, "row") + ", a group of one row in 24",
                "smallest fall of its rate found in " + Math.round(100 * USUALLY_FOUND) + "% of tables",
                smallest);
    }

    private static double changed(Bench bench, Adit adit, double factor, Result.Builder result) throws IOException {
        int found = 0;
        for (int seed = 0; seed < PLANTED_TABLES; seed++) {
            adit.load(Visits.write(bench, seed, CHANGED_ROWS, 0.1, factor), "visits");
            found += StreamSupport.stream(adit.run(Visits.compared()).rows().spliterator(), false)
                            .map(Row::new)
                            .anyMatch(Visits::isBroken)
                    ? 1
                    : 0;
        }
        result.row(
                "compare, " + Wording.count(CHANGED_ROWS, "row") + ", the group's rate times " + factor,
                "exactly the group found",
                (double) found / PLANTED_TABLES);
        return (double) found / PLANTED_TABLES;
    }

    private static void pruned(
            Adit adit, Path file, Workload workload, String quality, int depth, Result.Builder result) {
        RuleQuery query = RuleQuery.target(workload.target())
                .search("exhaustive")
                .quality(quality)
                .depth(depth)
                .raw();
        Result found = adit.run(Request.onFile("rules", file).withAll(query.options()));
        result.row(
                workload + ", " + quality + ", depth " + depth,
                String.format(Locale.ROOT, "pruned of %.2g rules", (Double)
                        found.summary().get("space")),
                found.summary().get("pruned"));
    }

    /** Eight columns. The class has the given rate in one region of five from the median age on. */
    private static Path write(Bench bench, int seed, int rows, double rate) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder csv = new StringBuilder("region,age,plan,tenure,channel,usage,score,kind,y\n");
        for (int row = 0; row < rows; row++) {
            int region = random.nextInt(5);
            int age = random.nextInt(20, 80);
            csv.append('r')
                    .append(region)
                    .append(',')
                    .append(age)
                    .append(",p")
                    .append(random.nextInt(3))
                    .append(',')
                    .append(random.nextInt(60));
            csv.append(",c")
                    .append(random.nextInt(2))
                    .append(',')
                    .append(random.nextInt(10_000_000))
                    .append(',')
                    .append(random.nextInt(100));
            csv.append(",k").append(random.nextInt(12));
            csv.append(random.nextDouble() < (region == 0 && age >= 50 ? rate : USUAL_RATE) ? ",yes\n" : ",no\n");
        }
        return Files.writeString(bench.folder.resolve("planted.csv"), csv);
    }
}
