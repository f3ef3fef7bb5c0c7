package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.present.Format;
import org.adit.spark.AditSpark;
import org.apache.spark.ml.classification.DecisionTreeClassificationModel;
import org.apache.spark.ml.classification.DecisionTreeClassifier;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.fpm.FPGrowth;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Adit beside Spark SQL and MLlib, on one cluster of two executor processes. Each side starts from its cached data. */
@Command(name = "bench/run spark", description = "Measures Adit on Spark.")
public final class SparkSuite implements Callable<Integer> {
    private static final int PARTITIONS = 4;
    private static final String SUPPORT = "0.001";
    private static final Map<String, Object> SEARCH =
            Map.of("raw", true, "width", Workload.SEARCH.width(), "depth", Workload.SEARCH.depth());

    @Option(names = "--format", description = "table (default), csv or json.")
    private Format format = Format.TABLE;

    @Option(names = "--scale", description = "Multiplies the rows of every workload. Default: 1.")
    private double scale = 1;

    @Option(names = "--parts", split = ",", description = "Of rules, tree, itemsets and traffic. Default: all.")
    private List<String> parts = List.of("rules", "tree", "itemsets", "traffic");

    public static void main(String[] arguments) {
        System.exit(BenchMain.commandLine(new SparkSuite()).execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        try (Bench bench = new Bench(2, scale, false);
                SparkSession spark = SparkSession.builder()
                        .master("local-cluster[2,1,5120]")
                        .config("spark.executor.memory", "5g")
                        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                        .config("spark.ui.enabled", false)
                        .config("spark.driver.host", "127.0.0.1")
                        .config("spark.sql.shuffle.partitions", PARTITIONS)
                        .config(
                                "spark.executor.extraJavaOptions",
                                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED -XX:+UseParallelGC")
                        .getOrCreate()) {
            Comparison comparison = new Comparison(bench);
            long rows = bench.scaled(10_000_000);
            if (parts.contains("rules")) {
                rules(spark, rows, comparison);
            }
            if (parts.contains("tree")) {
                tree(spark, rows, 0, bench.folder, comparison);
                tree(spark, rows, 0.1, bench.folder, comparison);
            }
            if (parts.contains("itemsets")) {
                itemsets(spark, rows / 5, comparison);
            }
            if (parts.contains("traffic")) {
                traffic(spark, rows / 10, comparison);
            }
            format.write(comparison.build(), new OutputStreamWriter(System.out, UTF_8));
        }
        return 0;
    }

    private static Dataset<Row> generate(SparkSession spark, Workload workload, long rows, int partitions, long seed) {
        StructType schema = new StructType();
        List<@Nullable Object> first = workload.rows(1, 0).iterator().next();
        for (String column : workload.columns()) {
            schema = schema.add(
                    column, first.get(schema.size()) instanceof Number ? DataTypes.IntegerType : DataTypes.StringType);
        }
        return spark.createDataFrame(
                spark.range(0, partitions, 1, partitions)
                        .javaRDD()
                        .flatMap(part -> Rows.map(
                                        workload.rows(rows / partitions, seed + part),
                                        row -> RowFactory.create(row.stream()
                                                .map(cell -> cell instanceof Value.Whole whole
                                                        ? (Object) (int) whole.number()
                                                        : cell instanceof Number number
                                                                ? (Object) number.intValue()
                                                                : String.valueOf(cell))
                                                .toArray()))
                                .iterator()),
                schema);
    }

    private static Dataset<Row> cached(Dataset<Row> rows) {
        rows.cache().count();
        return rows;
    }

    private static Map<String, Object> searchFor(Workload workload) {
        Map<String, Object> options = new HashMap<>(SEARCH);
        options.put("target", workload.target());
        return options;
    }

    private static void rules(SparkSession spark, long rows, Comparison comparison) {
        Dataset<Row> small = cached(SqlSearch.encode(generate(spark, Workload.NARROW, rows / 20, PARTITIONS, 1)));
        SqlSearch.Setup best = Collections.nCopies(2, List.of(SqlSearch.Setup.values())).stream()
                .flatMap(List::stream)
                .map(setup -> Timing.once(() -> {
                    new SqlSearch(small, setup).run();
                    return setup;
                }))
                .min(Comparator.comparingDouble(Timing::milliseconds))
                .orElseThrow()
                .result();
        Dataset<Row> table = generate(spark, Workload.NARROW, rows, PARTITIONS, 1);
        SqlSearch sql = new SqlSearch(cached(SqlSearch.encode(table)), best);
        Timing<AditSpark> encoding = Timing.once(() -> AditSpark.of(table));
        try (AditSpark adit = encoding.result()) {
            List<Timing<List<String>>> times = Timing.sideBySide(List.of(
                    () -> FoundRule.allOf(adit.result("rules", searchFor(Workload.NARROW))).stream()
                            .map(rule -> rule.cover() + " " + new TreeSet<>(rule.conditions()))
                            .toList(),
                    () -> sql.run().stream()
                            .map(rule -> rule.rows() + " " + rule.cover().conditions())
                            .toList()));
            comparison.add(
                    "rules, " + Workload.NARROW.label(rows),
                    "spark-sql",
                    times.get(0),
                    times.get(1),
                    !times.get(0).result().isEmpty()
                            && times.get(0).result().equals(times.get(1).result()),
                    best.toString());
            comparison.note("seconds to encode narrow", Math.round(encoding.milliseconds() / 1000));
            comparison.note(
                    "ms for the default answer",
                    Math.round(Timing.once(() -> adit.result("rules", Map.of("target", Workload.NARROW.target())))
                            .milliseconds()));
        }
        spark.catalog().clearCache();
    }

    private static Dataset<Row> flipped(SparkSession spark, long rows, double noise, long seed) {
        return generate(spark, Workload.AGRAWAL, rows, PARTITIONS, seed)
                .withColumn(
                        "class", functions.expr("if((class = 'A') = (rand(" + seed + ") >= " + noise + "), 'A', 'B')"));
    }

    private static Dataset<Row> asVectors(Dataset<Row> table) {
        return new VectorAssembler()
                .setInputCols(table.drop("class").columns())
                .setOutputCol("features")
                .transform(table)
                .selectExpr("features", "if(class = 'A', 1D, 0D) as label");
    }

    private static void tree(SparkSession spark, long rows, double noise, Path folder, Comparison comparison) {
        Dataset<Row> table = flipped(spark, rows, noise, 1);
        Dataset<Row> fresh = flipped(spark, rows / 20, noise, 1000);
        Dataset<Row> vectors = cached(asVectors(table));
        DecisionTreeClassifier mllib = new DecisionTreeClassifier()
                .setMaxDepth(10)
                .setCacheNodeIds(false)
                .setMaxMemoryInMB(1024);
        mllib.fit(asVectors(fresh));
        Timing<DecisionTreeClassificationModel> peer = Timing.once(() -> mllib.fit(vectors));
        double peerAccuracy = peer.result()
                .transform(asVectors(fresh))
                .selectExpr("avg(if(prediction = label, 1D, 0D))")
                .first()
                .getDouble(0);
        spark.catalog().clearCache();
        String test = folder.resolve("fresh" + noise).toString();
        fresh.write().parquet(test);
        try (AditSpark adit = AditSpark.of(table)) {
            Timing<Result> own = Timing.<Result>sideBySide(List.of(
                            () -> adit.result("tree", Map.of("target", "class", "max-depth", 10, "prune", "none"))))
                    .getFirst();
            Number accuracy = (Number) requireNonNull(
                    adit.result("tree", Map.of("target", "class", "max-depth", 10, "prune", "none", "test", test))
                            .summary()
                            .get("test_accuracy"));
            comparison.add(
                    "tree, " + Workload.AGRAWAL.label(rows) + ", noise " + noise,
                    "mllib",
                    own,
                    peer,
                    Comparison.similarAccuracy(accuracy.doubleValue(), peerAccuracy, rows / 20),
                    "accuracy " + accuracy + " against " + peerAccuracy);
        }
    }

    /** Ten items a basket from a thousand of falling frequency, each with a likely companion. */
    private static void itemsets(SparkSession spark, long rows, Comparison comparison) {
        Dataset<Row> items = spark.range(0, rows / 2, 1, PARTITIONS)
                .selectExpr("id div 5 as basket", "cast(1000 * pow(rand(1), 2) as int) as first")
                .selectExpr(
                        "basket",
                        "explode(array(first, if(rand(2) < 0.5, 999 - first, cast(1000 * rand(3) as int)))) as item");
        Dataset<Row> baskets =
                cached(items.groupBy("basket").agg(functions.collect_set("item").as("items")));
        fpGrowth(baskets.limit(2_000));
        Timing<List<Long>> peer = Timing.once(() -> fpGrowth(baskets));
        try (AditSpark adit = AditSpark.of(items)) {
            Timing<List<Long>> own = Timing.<List<Long>>sideBySide(List.of(() -> {
                        List<Long> counts = adit.result("itemsets", Map.of("min-support", SUPPORT))
                                .map(row -> row.integer(1));
                        return List.of(
                                (long) counts.size(),
                                counts.stream().mapToLong(count -> count).sum());
                    }))
                    .getFirst();
            comparison.add(
                    "itemsets, " + Wording.count(rows / 10, "basket"),
                    "mllib",
                    own,
                    peer,
                    own.result().equals(peer.result()),
                    Wording.count(own.result().getFirst(), "set"));
        }
        spark.catalog().clearCache();
    }

    /** The number of sets, and the sum of their counts. */
    private static List<Long> fpGrowth(Dataset<Row> baskets) {
        Row totals = new FPGrowth()
                .setMinSupport(Double.parseDouble(SUPPORT))
                .fit(baskets)
                .freqItemsets()
                .selectExpr("count(*)", "sum(freq)")
                .first();
        return List.of(totals.getLong(0), totals.getLong(1));
    }

    private static void traffic(SparkSession spark, long rows, Comparison comparison) throws TimeoutException {
        for (Workload workload : List.of(Workload.NARROW, Workload.AGRAWAL)) {
            for (int partitions : List.of(2, 8, 32, 128)) {
                try (AditSpark adit = AditSpark.of(generate(spark, workload, rows, partitions, 1))) {
                    Traffic traffic = Traffic.of(spark.sparkContext(), () -> adit.result("rules", searchFor(workload)));
                    String label = "a level of " + workload + " in " + partitions + " partitions, ";
                    comparison.note(label + "jobs", (double) traffic.jobs / Workload.SEARCH.depth());
                    comparison.note(label + "kB to the driver", traffic.resultBytes / 1000 / Workload.SEARCH.depth());
                    comparison.note(
                            label + "kB between executors", traffic.shuffledBytes / 1000 / Workload.SEARCH.depth());
                }
            }
        }
    }
}
