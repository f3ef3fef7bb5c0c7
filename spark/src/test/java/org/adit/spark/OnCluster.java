package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.cli.Cli;
import org.adit.server.cli.ClusterLauncher;
import org.adit.server.cli.Console;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Disk;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import picocli.CommandLine.Command;

/** Runs commands on two executor processes. All tests share them and the files of {@link Sources}, as they are slow to start. */
@ExtendWith(OnCluster.Starter.class)
abstract class OnCluster {
    static final String PARTITION_BYTES = "spark.sql.files.maxPartitionBytes";
    static final int USUAL_PARTITION_BYTES = 120_000;

    static Path folder;
    static SparkSession spark;

    /** {@code mostValues} is the most that one job brought to the driver, once the table was encoded. */
    record Run(int status, String output, String errors, long mostValues) {}

    static final class Starter implements BeforeAllCallback {
        @Override
        public void beforeAll(ExtensionContext context) throws IOException {
            if (spark == null) {
                folder = Files.createTempDirectory("adit-spark-test");
                start();
                context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).put(Starter.class, (AutoCloseable)
                        OnCluster::stop);
            }
        }
    }

    private static void start() throws IOException {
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
                .config(PARTITION_BYTES, USUAL_PARTITION_BYTES)
                .getOrCreate();
        new Sources(folder, spark).writeAll();
    }

    private static void stop() throws IOException {
        spark.stop();
        spark = null;
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).forEach(Disk.LOCAL::delete);
        }
    }

    @Command
    private static final class Launcher implements ClusterLauncher {
        private final List<SparkPrimitives> tables = new ArrayList<>();

        @Override
        public String command() {
            return "adit-spark";
        }

        @Override
        public Cluster start(Consumer<Runnable> onEnd) {
            return new SparkCluster(() -> spark, onEnd) {
                @Override
                public Pending read(
                        List<String> names, ReadOptions options, BasketGuess.Expectation expectation, Context context) {
                    return new Watched(super.read(names, options, expectation, context), tables);
                }
            };
        }
    }

    /** Notes the tables that it encodes. */
    private record Watched(Cluster.Pending source, List<SparkPrimitives> tables) implements Cluster.Pending {
        @Override
        public List<String> columnNames() {
            return source.columnNames();
        }

        @Override
        public void preferText(String column) {
            source.preferText(column);
        }

        @Override
        public Primitives encode(List<ColumnPlan> columns) {
            tables.add((SparkPrimitives) source.encode(columns));
            return tables.getLast();
        }

        @Override
        public DetectedFormat detected() {
            return source.detected();
        }
    }

    /** Runs a command without Spark. An @ stands for the folder of the sources. */
    static Run here(String command) {
        return run(command, null);
    }

    static Run there(String command) {
        return run(command, new Launcher());
    }

    private static Run run(String command, Launcher launcher) {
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
        long mostValues = launcher == null
                ? 0
                : launcher.tables.stream()
                        .mapToLong(table -> table.intake.most())
                        .max()
                        .orElse(0);
        return new Run(status, output.toString(UTF_8), errors.toString(UTF_8), mostValues);
    }

    static Run assertPrintsTheSame(String command) {
        String exact = command.contains("--format") ? command : command + " --format json";
        Run here = here(exact);
        Run there = there(exact);
        assertThat(here.status()).as(here.errors()).isZero();
        assertThat(here.output()).hasSizeGreaterThan(200);
        assertThat(there.output()).as(there.errors()).isEqualTo(here.output());
        return there;
    }
}
