package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.cli.Cli;
import org.adit.server.cli.ClusterLauncher;
import org.adit.server.cli.Console;
import org.adit.server.service.verb.Cluster;
import org.adit.server.storage.Disk;
import org.adit.server.testing.PrimitivesContract;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

/** Compares each miner on two executor processes with the engine of one. */
class SparkTest {
    private static final String VALUES_PER_JOB = "spark.adit.valuesPerJob";

    @TempDir
    static Path folder;

    private static SparkSession spark;

    private record Run(int status, String output, String errors) {}

    @Command
    private static final class LocalLauncher implements ClusterLauncher {
        @Override
        public String command() {
            return "adit-spark";
        }

        @Override
        public Cluster start(Consumer<Runnable> onEnd) {
            return new SparkCluster(() -> spark, onEnd);
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Path home = Files.createDirectories(Path.of(System.getenv("SPARK_HOME")));
        Files.deleteIfExists(home.resolve("jars"));
        Files.createSymbolicLink(home.resolve("jars"), home.resolveSibling("lib"));
        Files.writeString(home.resolve("RELEASE"), "");
        spark = SparkSession.builder()
                .master("local-cluster[2,1,1024]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config(
                        "spark.jars",
                        home.resolveSibling("submit/adit-spark.jar").toString())
                .config(
                        "spark.executor.extraJavaOptions",
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED -XX:TieredStopAtLevel=1")
                .config("spark.sql.files.maxPartitionBytes", 120_000)
                .getOrCreate();
        new Sources(folder, spark).writeAll();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "marks.csv",
                "large.csv",
                "inch.csv",
                "files",
                "json",
                "json --decimal comma",
                "nested",
                "hive",
                "delta",
                "odd[1]"
            })
    void readsWhatOneMachineReads(String source) {
        String command = "describe @" + source + " --format csv";
        Run here = run(command, null);
        Run there = run(command, new LocalLauncher());
        assertThat(here.status()).as(here.errors()).isZero();
        assertThat(there.output()).as(there.errors()).isEqualTo(here.output());
        assertThat(there.errors().contains("ambiguous")).isEqualTo(here.errors().contains("ambiguous"));
    }

    @Nested
    class Contract extends PrimitivesContract {
        @Override
        protected Primitives open(List<Path> parts, Path unused) {
            Dataset<Row> rows = spark.read()
                    .option("header", true)
                    .schema(
                            "whole long, fraction double, town string, code string, day date, at timestamp_ntz, flag boolean, clock string")
                    .csv(parts.stream().map(Path::toString).toArray(String[]::new));
            return new SparkPrimitives(closing(AditSpark.of(rows.repartition(3))).shards);
        }
    }

    @Test
    void helpOffersOnlyWhatAClusterDoes() {
        Cluster.VERBS.forEach(
                verb -> assertThat(run(verb + " --help", new LocalLauncher()).output())
                        .contains("Usage: adit-spark " + verb + " SOURCE", "every executor")
                        .doesNotContain("--connect", "standard input"));
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static Run run(String command, ClusterLauncher launcher) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = new Cli(
                        new Console(
                                InputStream.nullInputStream(),
                                output,
                                errors,
                                false,
                                false,
                                false,
                                Map.of("ADIT_DATA", folder.resolve("data").toString(), "ADIT_DEBUG", "1")),
                        Disk.LOCAL,
                        launcher)
                .run(List.of(command.replace("@", folder + "/").split(" ")));
        return new Run(status, output.toString(UTF_8), errors.toString(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "describe @t.csv --ignore flag --format csv",
                "distribution @t.csv --columns flag,note",
                "rules @t.csv --target y=a",
                "rules @t.csv --target amount --direction both --holdout --depth 2",
                "rules @t.csv --target y=a --raw --conditions set,interval --depth 2 --width 2 --where n>3",
                "explain @t.csv --target amount --rule x>1",
                "rules @t.csv --target sum(amount)/sum(abs(x)) --derive half=n/2 --where n+x>3 --depth 2",
                "rules @t.csv --target p90(amount) --weight abs(n)+0.5 --where n>0 --depth 2",
                "explain @t.csv --target corr(amount,x) --rule month(day)<7 --unit town --where length(town)>0",
                "compare @t.csv --target y=a --before n>3 --depth 2",
                "compare @t.csv --target amount --control n>3 --depth 2 --holdout",
                "tree @t.csv --target amount --max-depth 3 --prune none --folds 2",
                "tree @t.csv --target y --max-depth 5 --prune none --folds 2",
                "combi @t.csv --columns x,town,day,note --bins 7 --measure amount",
                "combi @t.csv --columns id,n,town --k 3 --algorithm sort --memory 1M",
                "dependencies @t.csv",
                "synopsis @t.csv --columns x,n --size 100",
                "itemsets @long.csv --min-support 1% --kind closed --taxonomy @kinds.csv",
                "itemsets @lines.dat --top 60 --min-length 2",
                "itemsets @lines.dat --min-count 150 --kind maximal --exclude 3",
                "associations @t.csv --ignore id,note --min-support 4% --consequent y=* --min-confidence 0.4",
                "associations @t.csv --ignore id,note",
                "associations @p --item list --context y,x --about y=true",
                "associations @t.csv --id n --item note --time amount --context town,x --min-count 300 --min-confidence 0",
                "itemsets @lines.dat --min-count 300 --kind maximal --max-length 2 --within-constraints",
                "tree @p --target y --max-depth 3 --prune none",
                "distribution @p --bins 3"
            })
    void printsWhatOneMachinePrints(String command) {
        String exact = command.contains("--format") ? command : command + " --format json";
        Run here = run(exact, null);
        Run there = run(exact, new LocalLauncher());
        assertThat(here.status()).as(here.errors()).isZero();
        assertThat(here.output()).hasSizeGreaterThan(200);
        assertThat(there.output()).as(there.errors()).isEqualTo(here.output());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 60 | describe @t.csv --columns id,x,note,town,day --where n>3 --format csv
 400 | distribution @t.csv --columns x,note,id
 400 | rules @t.csv --target y=a --columns x,amount,note,town --depth 2 --width 3 --min-cover 25
 400 | rules @t.csv --target amount --weight abs(n)+0.5 --where n>0 --columns x,n --raw --depth 2 --width 2
 400 | compare @t.csv --target y=a --before n>20 --columns x,town --depth 1
 48 | explain @t.csv --target p90(amount) --columns x --rule x>1
 2000 | synopsis @t.csv --columns x,n --size 100
 """)
    void printsTheSameIfTheDriverTakesFewValues(int limit, String command) {
        takeAtMost(limit);
        printsWhatOneMachinePrints(command);
    }

    private static void takeAtMost(int values) {
        spark.sparkContext().conf().set(VALUES_PER_JOB, Integer.toString(values));
    }

    @AfterEach
    void takeTheUsualValues() {
        spark.sparkContext().conf().remove(VALUES_PER_JOB);
    }

    /** The jobs of agreeing on the bins of so many unique numbers, and of finding an exact cut among them. */
    private static int jobsForUnique(int rows) {
        int before = spark.sparkContext().dagScheduler().nextJobId().get();
        int cut = rows / 3 + 17;
        try (AditSpark adit = AditSpark.of(spark.range(0, rows, 1, 3)
                .selectExpr("id * 7919 % " + rows + " as x")
                .selectExpr("x", "x <= " + cut + " as y"))) {
            assertThat(adit.run("rules", Map.of("target", "y=true", "raw", true, "depth", 1))
                            .first()
                            .<String>getAs("rule"))
                    .isEqualTo("x <= " + cut);
        }
        return spark.sparkContext().dagScheduler().nextJobId().get() - before;
    }

    @Test
    void tenTimesTheUniqueNumbersTakeAboutAsManyJobs() {
        takeAtMost(500);
        assertThat(jobsForUnique(600_000)).isLessThanOrEqualTo(jobsForUnique(60_000) + 6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 rules @absent.csv --target y | no file
 rules @t.csv --target why | has no column why
 rules @t.csv --target amount --permutations 19 | cannot be shuffled
 describe @t.csv @long.csv | long.csv needs the columns of
 describe @iceberg | Apache Iceberg
 describe @hudi | Apache Hudi
 rules @t.csv | see adit-spark rules --help
 sequences @long.csv | does not run on a cluster
 """)
    void explainsAFailureInOneLine(String command, String message) {
        Run run = run(command, new LocalLauncher());
        assertThat(run.status()).isNotZero();
        assertThat(run.errors().lines().toList().getLast()).startsWith("adit: ").contains(message);
        assertThat(run.errors()).doesNotContain("Exception");
    }

    private static Dataset<Row> parquet() {
        return spark.read().parquet(folder.resolve("p").toString());
    }

    private static List<Row> rules(AditSpark adit) {
        return adit.run("rules", Map.of("target", "y=true", "raw", true, "width", 3))
                .collectAsList();
    }

    @Test
    void emptySkewedAndEvictedPartitionsAndALostExecutorChangeNothing() {
        List<Row> expected;
        try (AditSpark whole = AditSpark.of(parquet().coalesce(1))) {
            expected = rules(whole);
        }
        assertThat(expected)
                .hasSize(10)
                .first()
                .satisfies(rule -> assertThat(rule.<String>getAs("rule")).contains("home.town"));

        List<String> warnings = new ArrayList<>();
        AtomicBoolean kills = new AtomicBoolean();
        Reporter killer = new Reporter() {
            @Override
            public void progress(String stage, long done, long total) {
                if (done > 0 && kills.getAndSet(false)) {
                    ProcessHandle.current()
                            .descendants()
                            .filter(process ->
                                    process.info().commandLine().orElse("").contains("CoarseGrainedExecutorBackend"))
                            .findFirst()
                            .orElseThrow()
                            .destroyForcibly();
                }
            }

            @Override
            public void warn(String message) {
                warnings.add(message);
            }

            @Override
            public void trace(String line) {}
        };
        try (AditSpark skewed =
                AditSpark.of(parquet().repartition(12, functions.expr("if(x < 1, 0, cast(x * 2 as int))")), killer)) {
            assertThat(warnings).singleElement().asString().contains("vector (array<double>)");
            kills.set(true);
            assertThat(rules(skewed)).isEqualTo(expected);
            assertThat(kills).isFalse();
            evictAll(skewed);
            assertThat(rules(skewed)).isEqualTo(expected);
        }
    }

    private static void evictAll(AditSpark adit) {
        SparkEnv.get().blockManager().master().removeRdd(adit.shards.chunks.id(), true);
        adit.shards.residence.unpersist(true);
    }

    @Test
    void refusesADatasetThatComesBackWithOtherRows() {
        try (AditSpark adit = AditSpark.of(spark.range(0, 100, 1, 2)
                .selectExpr("id", "cast(java_method('java.lang.Math', 'random') as double) < 0.5 as y"))) {
            evictAll(adit);
            assertThatThrownBy(() -> rules(adit))
                    .isInstanceOf(AditException.class)
                    .hasMessageContaining("with other rows");
        }
    }

    @Test
    void theLauncherBuildsAndRunsLocally() throws Exception {
        String command = "itemsets " + folder.resolve("long.csv") + " --min-support 5%";
        ProcessBuilder launcher = new ProcessBuilder(("./adit-spark " + command).split(" "))
                .redirectError(folder.resolve("errors").toFile());
        launcher.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
        Process process = launcher.start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .isEqualTo(run(command, null).output());
        assertThat(process.waitFor()).isZero();
        assertThat(folder.resolve("errors")).isEmptyFile();
    }

    @Test
    void moreValuesThanOneJobTakesArriveWhole() {
        try (AditSpark adit = AditSpark.of(spark.range(0, 600_000, 1, 2).toDF())) {
            List<BinRequest> requests = IntStream.range(0, 4 * 255)
                    .mapToObj(at -> new BinRequest(Cover.ALL, "id", 1 + at % 255))
                    .toList();
            long[] sums = new long[4];
            new SparkPrimitives(adit.shards)
                    .values(
                            requests,
                            Measure.NONE,
                            (values, request) -> IntStream.range(0, values.size())
                                    .forEach(at -> sums[request / 255] += ((Value.Whole) values.value(at)).number()
                                            * values.histogram().count(at)));
            assertThat(sums).containsOnly(600_000L * 599_999 / 2);
        }
    }
}
