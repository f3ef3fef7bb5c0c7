package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.engine.Engine;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.tree.Numbers;
import org.adit.server.mining.tree.SquaredError;
import org.adit.server.mining.tree.Tree;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;

/** The searches for other targets against that for a plain rate, and a regression tree against XGBoost's. */
final class MetricsSuite {
    private static final List<String> MEASURES = List.of("class", "price", "amount", "n");

    private MetricsSuite() {}

    static Result run(Bench bench) throws IOException, XGBoostError {
        Comparison comparison = new Comparison(bench);
        TreeData data = TreeData.priced((int) bench.scaled(5_000_000), 1);
        try (Table table = load(bench, data)) {
            String workload = Workload.AGRAWAL.label(data.rows());
            Map<String, RuleQuery> others = new LinkedHashMap<>();
            others.put("mean", RuleQuery.target("price"));
            others.put("ratio", RuleQuery.target("sum(price)/sum(amount)"));
            others.put("weighted rate", RuleQuery.target("class=A").with("weight", "n"));
            others.put("median", RuleQuery.target("median(price)"));
            for (boolean raw : List.of(true, false)) {
                List<Timing<List<FoundRule>>> times = Timing.sideBySide(
                        Stream.concat(Stream.of(RuleQuery.target("class=A")), others.values().stream())
                                .map(query -> query.with("raw", raw).ignore(MEASURES.toArray(String[]::new)))
                                .<Supplier<List<FoundRule>>>map(query -> () -> EmbeddedAdit.searchRules(
                                        new Engine(table, bench.workers, MemoryBudget.standard()), query))
                                .toList(),
                        2);
                int at = 1;
                for (String name : others.keySet()) {
                    comparison.add(
                            workload + ", " + name + (raw ? ", raw" : ", default answer"),
                            "adit-rate",
                            times.get(at),
                            times.getFirst(),
                            null,
                            Wording.count(times.get(at++).result().size(), "rule"));
                }
            }
            compareTrees(bench, data, table, comparison);
        }
        return comparison.build();
    }

    /** The price is higher in class A, so every target has the same groups to find. */
    private static Table load(Bench bench, TreeData data) throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        PrimitiveIterator.OfInt rows = IntStream.range(0, data.rows()).iterator();
        Path file = bench.writeLines(
                "priced.csv",
                String.join(",", TreeData.COLUMNS.subList(0, TreeData.WIDTH)) + "," + String.join(",", MEASURES),
                data.rows(),
                () -> {
                    int row = rows.nextInt();
                    return data.features(row) + (data.isClassA(row) ? "A," : "B,") + data.label(row) + ","
                            + random.nextInt(5_000, 15_000) / 100.0 + "," + random.nextInt(1, 10);
                });
        Table table = bench.load(file);
        Files.delete(file);
        return table;
    }

    private static void compareTrees(Bench bench, TreeData data, Table table, Comparison comparison)
            throws XGBoostError {
        DMatrix matrix = data.toXgBoost();
        List<Timing<Object>> times = Timing.sideBySide(List.of(
                () -> {
                    Engine engine = new Engine(table, bench.workers, MemoryBudget.standard());
                    return TreeSuite.grow(
                            Numbers.of(
                                    Observations.ofRows(engine),
                                    Cover.ALL,
                                    engine.table().column("price"),
                                    Reporter.SILENT),
                            bench.workers);
                },
                () -> TreeSuite.onXgBoost(matrix, "hist", bench.threads)));
        float[][] predicted = ((Booster) times.get(1).result()).predict(matrix);
        double peerError = Math.sqrt(IntStream.range(0, data.rows())
                .mapToDouble(row -> Math.pow(predicted[row][0] - data.label(row), 2))
                .average()
                .orElseThrow());
        double error = Math.sqrt(SquaredError.remainingIn((Tree) times.get(0).result()) / data.rows());
        comparison.add(
                Workload.AGRAWAL.label(data.rows()) + ", regression tree",
                "xgboost-hist",
                times.get(0),
                times.get(1),
                Math.abs(error / peerError - 1) < 0.02 + 10 / Math.sqrt(data.rows()),
                String.format(Locale.ROOT, "error %.3f against %.3f", error, peerError));
        matrix.dispose();
    }
}
