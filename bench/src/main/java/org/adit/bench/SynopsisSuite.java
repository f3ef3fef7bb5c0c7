package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.result.Result;
import org.adit.server.mining.synopsis.Accuracy;
import org.adit.server.mining.synopsis.Method;
import org.adit.server.mining.synopsis.QueryReader;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisBuilder;
import org.adit.server.storage.Table;

/** Estimates against exact answers, the scaling of sparse cubes, and the accuracy that the thesis reports. */
final class SynopsisSuite {
    private static final int QUERIES = 50;
    private static final int DIMENSIONS = 10;

    private SynopsisSuite() {}

    static Result run(Bench bench, Path census) throws IOException {
        Comparison comparison = new Comparison(bench);
        ThesisExperiments experiments = new ThesisExperiments(bench, comparison);
        experiments.histograms();
        if (Files.exists(census)) {
            experiments.cubes(census);
        } else {
            System.err.println(
                    "there is no " + census + ", so the cubes' accuracy is left out; name the file with --census");
        }
        experiments.substrings();
        long rows = bench.scaled(10_000_000);
        SplittableRandom random = new SplittableRandom(1);
        Supplier<String> salary =
                () -> "salary between " + random.nextInt(20_000, 80_000) + " and " + random.nextInt(80_000, 150_000);
        Supplier<String> both = () -> salary.get() + " and age <= " + random.nextInt(20, 81);
        try (Table table = bench.load(Workload.AGRAWAL, rows)) {
            compare(bench, table, Method.LINEAR, List.of("salary"), salary, comparison);
            compare(bench, table, Method.HAAR, List.of("salary", "age"), both, comparison);
            compare(bench, table, Method.DENSE_CUBE, List.of("salary", "age", "elevel"), both, comparison);
            compare(
                    bench,
                    table,
                    Method.SPARSE_CUBE,
                    List.of("salary", "age", "elevel", "car", "zipcode"),
                    both,
                    comparison);
        }
        List<String> words = ThesisExperiments.words();
        try (Table table = bench.load(ThesisExperiments.writePairs(bench, rows))) {
            compare(
                    bench,
                    table,
                    Method.SUBSTRING,
                    List.of("a", "b"),
                    () -> "a like '%" + words.get(random.nextInt(words.size())) + "%' and b like '%"
                            + words.get(random.nextInt(words.size())) + "%'",
                    comparison);
        }
        buildSparse(bench, 1_000_000, 8, comparison);
        buildSparse(bench, 1_000_000, 256, comparison);
        buildSparse(bench, 2_000_000, 256, comparison);
        return comparison.build();
    }

    /** Both sides start from the text of a condition, and the exact one keeps nothing between queries. */
    private static void compare(
            Bench bench,
            Table table,
            Method method,
            List<String> columns,
            Supplier<String> query,
            Comparison comparison) {
        Synopsis synopsis = ThesisExperiments.build(
                ThesisExperiments.subject(bench, table, columns, null), SynopsisBuilder.Settings.of(method, 1000));
        List<String> queries = Stream.generate(query).limit(QUERIES).toList();
        List<Timing<double[]>> times = Timing.sideBySide(List.of(
                () -> queries.stream()
                        .map(text -> QueryReader.parse(text, synopsis))
                        .mapToDouble(synopsis::estimate)
                        .toArray(),
                () -> queries.stream()
                        .mapToDouble(text -> ThesisExperiments.subject(bench, table, columns, null)
                                .answers(List.of(ConditionParser.parse(text, table.info())))[0])
                        .toArray()));
        double error = Accuracy.of("", 0, times.get(1).result(), times.get(0).result(), (double)
                        table.info().rows())
                .mean();
        comparison.add(
                QUERIES + " estimates, " + method + " of " + Wording.count(columns.size(), "column"),
                "exact answer",
                times.get(0),
                times.get(1),
                null,
                String.format(
                        Locale.ROOT,
                        "mean error %.2g%% of %s",
                        100 * error,
                        Wording.count(table.info().rows(), "row")));
    }

    /** A whole command in a new JVM with a 512 MB heap. */
    private static void buildSparse(Bench bench, long cells, int values, Comparison comparison) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        bench.load(bench.writeLines(
                        "sparse.csv",
                        IntStream.range(0, DIMENSIONS).mapToObj(i -> "d" + i).collect(Collectors.joining(",")),
                        bench.scaled(cells),
                        () -> random.doubles(DIMENSIONS)
                                .mapToObj(share -> Integer.toString((int) (values * share * share)))
                                .collect(Collectors.joining(","))))
                .close();
        ProcessRun run = bench.run(List.of("-Xmx512m"), "synopsis", "sparse", "--method", "sparse-cube");
        String name = "sparse_cube_" + bench.scaled(cells) + "_rows_" + values + "_values";
        comparison.note(name + "_ms", Math.round(run.timing().milliseconds()));
        comparison.note(name, run.memory());
    }
}
