package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.engine.Engine;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.synopsis.Accuracy;
import org.adit.server.mining.synopsis.Method;
import org.adit.server.mining.synopsis.QueryWorkload;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisBuilder;
import org.adit.server.mining.synopsis.SynopsisInput;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.mining.synopsis.wavelet.Loss;
import org.adit.server.mining.synopsis.wavelet.Pruning;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/** Repeats one comparison of accuracy from each of chapters 4, 6, 7 and 8 of Wang's thesis. Errors are in percent. */
final class ThesisExperiments {
    private static final int DOMAIN = 4096;
    private static final int SEEDS = 10;
    private static final int QUERIES = 1000;
    private static final int COLOURS = 92;
    private static final List<String> CENSUS = List.of(
            "age", "workclass", "education-num", "marital-status", "relationship", "race", "sex", "hours-per-week");

    private final Bench bench;
    private final Comparison comparison;
    private final SplittableRandom random = new SplittableRandom(1);

    ThesisExperiments(Bench bench, Comparison comparison) {
        this.bench = bench;
        this.comparison = comparison;
    }

    static SynopsisInput subject(Bench bench, Table table, List<String> columns, @Nullable String measure) {
        return new SynopsisInput(
                new Engine(table, bench.workers, MemoryBudget.standard()),
                Cover.ALL,
                columns.stream().map(table.info()::column).toList(),
                measure,
                bench.workers,
                MemoryBudget.standard(),
                Reporter.SILENT);
    }

    static Synopsis build(SynopsisInput subject, SynopsisBuilder.Settings settings) {
        return new SynopsisBuilder(subject, settings, Arena.ofAuto()::allocate)
                .build(new Synopsis.Origin("t", "", "true", subject.rowCount(), null));
    }

    private static Accuracy measure(QueryWorkload trial, String name, Synopsis synopsis) {
        return trial.of(name, synopsis.model().numbers(), synopsis::estimate);
    }

    /** Table 4.1: 42 numbers, and every query {@code x <= b}. */
    void histograms() throws IOException {
        List<Cover> queries = IntStream.range(0, DOMAIN)
                .mapToObj(bound -> Cover.select(Condition.of("x", Operator.AT_MOST, Value.of(bound))))
                .toList();
        Map<String, List<Double>> errors = new LinkedHashMap<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            List<String> lines = cuspMax();
            // A sample goes by the numbers of the rows, so in sorted tables it would be the same one each time.
            Collections.shuffle(lines.subList(1, lines.size()), new SplittableRandom(seed));
            try (Table table = bench.load(Files.write(bench.folder.resolve("cusp.csv"), lines))) {
                SynopsisInput subject = subject(bench, table, List.of("x"), null);
                QueryWorkload trial = new QueryWorkload(subject, queries);
                List<Accuracy> all = new ArrayList<>(List.of(trial.ofEquiDepth(42, 1), trial.ofSample(42, 1)));
                for (Method method : List.of(Method.LINEAR, Method.HAAR)) {
                    for (Pruning pruning : Pruning.values()) {
                        all.add(measure(
                                trial,
                                method + " " + pruning,
                                build(
                                        subject,
                                        new SynopsisBuilder.Settings(
                                                method,
                                                42,
                                                0,
                                                pruning,
                                                new Loss(Loss.Measure.ABSOLUTE, Loss.Norm.MEAN),
                                                null))));
                    }
                }
                all.forEach(each -> errors.computeIfAbsent(each.estimator(), absent -> new ArrayList<>())
                        .add(each.mean()));
            }
        }
        errors.forEach((name, means) -> note(
                "table 4.1",
                name,
                "mean",
                means.stream().mapToDouble(mean -> mean).average().orElseThrow()));
        note("table 4.1", "linear swap", "worst seed", Collections.max(requireNonNull(errors.get("linear SWAP"))));
    }

    /** 100,000 rows on 500 values, whose gaps grow and then shrink by Zipf's law, with Zipf frequencies in random order. */
    private List<String> cuspMax() {
        double[] gaps = IntStream.range(0, 499)
                .mapToDouble(i -> 1.0 / (i < 250 ? 250 - i : i - 249))
                .toArray();
        List<Double> weights = IntStream.rangeClosed(1, 500)
                .mapToObj(rank -> 1 / Math.sqrt(rank))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(weights, random);
        double whole = weights.stream().mapToDouble(weight -> weight).sum();
        List<String> lines = new ArrayList<>(List.of("x"));
        for (int i = 0; i < weights.size(); i++) {
            long value = i
                    + Math.round((DOMAIN - 500)
                            * Arrays.stream(gaps, 0, i).sum()
                            / Arrays.stream(gaps).sum());
            lines.addAll(Collections.nCopies((int) Math.round(100_000 * weights.get(i) / whole), Long.toString(value)));
        }
        return lines;
    }

    /** Table 6.1, with a bound on every dimension, and figure 7.4, with ranges on three. Both have 800 numbers. */
    void cubes(Path census) {
        try (Table table = bench.load(census)) {
            SynopsisInput subject = subject(bench, table, CENSUS, "fnlwgt");
            List<List<Value>> values = CENSUS.stream()
                    .map(column -> ColumnProfile.firstValues(subject.data(), Cover.ALL, column, DOMAIN))
                    .toList();
            Supplier<Cover> prefix = () -> Cover.allOf(IntStream.range(0, CENSUS.size())
                    .mapToObj(i -> Condition.of(
                            CENSUS.get(i),
                            Operator.AT_MOST,
                            values.get(i).get(random.nextInt(values.get(i).size()))))
                    .toList());
            Supplier<Cover> box = () -> IntStream.of(0, 2, 7)
                    .mapToObj(i -> {
                        int low = random.nextInt(values.get(i).size() - 10);
                        return Cover.select(Condition.of(
                                        CENSUS.get(i),
                                        Operator.AT_LEAST,
                                        values.get(i).get(low)))
                                .and(Condition.of(
                                        CENSUS.get(i),
                                        Operator.AT_MOST,
                                        values.get(i).get(low + 10)));
                    })
                    .reduce(Cover.ALL, Cover::semijoin);
            List<Synopsis> cubes = Stream.of(Method.DENSE_CUBE, Method.SPARSE_CUBE)
                    .map(method -> build(subject, SynopsisBuilder.Settings.of(method, 800)))
                    .toList();
            for (Supplier<Cover> kind : List.of(prefix, box)) {
                QueryWorkload trial = new QueryWorkload(
                        subject, Stream.generate(kind).limit(QUERIES).toList());
                Stream.concat(
                                cubes.stream()
                                        .map(cube ->
                                                measure(trial, cube.method().toString(), cube)),
                                Stream.of(trial.ofSample(800, 2), trial.ofEquiDepth(800, 1)))
                        .forEach(accuracy -> note(kind.equals(prefix) ? "table 6.1" : "figure 7.4", accuracy));
            }
        }
    }

    /** Section 8.7.1: 200,000 pairs of pairs of words, and a catalog as large as two trees of 100 nodes with their matrix. */
    void substrings() throws IOException {
        List<String> words = words();
        try (Table table = bench.load(writePairs(bench, 200_000))) {
            SynopsisInput subject = subject(bench, table, List.of("a", "b"), null);
            QueryWorkload trial = new QueryWorkload(
                    subject,
                    Stream.generate(() -> {
                                int first = random.nextInt(COLOURS);
                                return Cover.allOf(List.of(
                                        Condition.of("a", Operator.LIKE, Value.of("%" + words.get(first) + "%")),
                                        Condition.of(
                                                "b",
                                                Operator.LIKE,
                                                Value.of("%" + words.get(related(first, random)) + "%"))));
                            })
                            .limit(476)
                            .toList());
            for (int size : List.of(10_200, 250_000)) {
                Synopsis synopsis = build(subject, SynopsisBuilder.Settings.of(Method.SUBSTRING, size));
                String experiment = "section 8.7.1 with " + size;
                Stream.of(Strategy.values())
                        .forEach(strategy -> note(
                                experiment,
                                measure(
                                        trial,
                                        strategy.toString(),
                                        synopsis.with(((Catalog) synopsis.model()).using(strategy)))));
                note(experiment, trial.ofSample(size, 4));
                note(experiment, trial.ofEquiDepth(size, 2));
            }
        }
    }

    static List<String> words() {
        SplittableRandom random = new SplittableRandom(2);
        return Stream.generate(() -> IntStream.range(0, random.nextInt(4, 9))
                        .mapToObj(at -> at % 2 == 0 ? "bcdghklmnprstvw" : "aeiou")
                        .map(letters -> String.valueOf(letters.charAt(random.nextInt(letters.length()))))
                        .collect(Collectors.joining()))
                .distinct()
                .limit(COLOURS)
                .toList();
    }

    /** Four times in five, a word of the same family of four. */
    private static int related(int word, SplittableRandom random) {
        return random.nextInt(5) > 0 ? word / 4 * 4 + random.nextInt(4) : random.nextInt(COLOURS);
    }

    static Path writePairs(Bench bench, long rows) throws IOException {
        List<String> words = words();
        SplittableRandom random = new SplittableRandom(3);
        return bench.writeLines("pairs.csv", "a,b", rows, () -> {
            int[] picks = random.ints(2, 0, COLOURS).toArray();
            return words.get(picks[0]) + "_" + words.get(picks[1]) + "," + words.get(related(picks[0], random)) + "_"
                    + words.get(related(picks[1], random));
        });
    }

    private void note(String experiment, Accuracy accuracy) {
        note(experiment, accuracy.estimator(), "mean", accuracy.mean());
        note(experiment, accuracy.estimator(), "median relative", accuracy.relative());
    }

    private void note(String experiment, String estimator, String figure, double share) {
        comparison.note(
                String.join(", ", experiment, estimator.toLowerCase(Locale.ROOT), figure + " error in %"),
                BigDecimal.valueOf(100 * share).round(new MathContext(3)).doubleValue());
    }
}
