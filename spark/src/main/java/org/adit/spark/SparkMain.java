package org.adit.spark;

import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.adit.server.cli.Cli;
import org.adit.server.cli.ClusterLauncher;
import org.adit.server.cli.Console;
import org.adit.server.service.verb.Cluster;
import org.adit.server.storage.Disk;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The program that {@code adit-spark} and spark-submit start. */
public final class SparkMain implements ClusterLauncher {
    private static final String OPENS = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";

    @Option(
            names = "--master",
            paramLabel = "URL",
            order = 88,
            description = "The Spark cluster, such as spark://host:7077. Default: this machine's cores.")
    private @Nullable String master;

    @Option(
            names = "--conf",
            paramLabel = "KEY=VALUE",
            order = 89,
            description = "A setting of Spark. May be repeated.")
    private Map<String, String> settings = new HashMap<>();

    private @Nullable SparkSession session;

    private SparkMain() {}

    public static void main(String[] arguments) {
        SparkMain launcher = new SparkMain();
        int status = new Cli(Console.ofProcess(), Disk.LOCAL, launcher).run(List.of(arguments));
        if (launcher.session != null) {
            launcher.session.stop();
        }
        System.exit(status);
    }

    @Override
    public String command() {
        return "adit-spark";
    }

    @Override
    public Cluster start(Consumer<Runnable> onEnd) {
        return new SparkCluster(this::session, onEnd);
    }

    private SparkSession session() {
        if (session == null) {
            session = Jobs.explained(
                    () -> SparkSession.builder().config(configuration()).getOrCreate());
        }
        return session;
    }

    private SparkConf configuration() throws URISyntaxException {
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        conf.setMaster(master != null ? master : conf.get("spark.master", "local[*]"));
        if (conf.get("spark.master").startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        if (!conf.contains("spark.submit.deployMode")) {
            conf.setIfMissing("spark.ui.enabled", "false")
                    .setIfMissing(
                            "spark.jars",
                            SparkMain.class
                                    .getProtectionDomain()
                                    .getCodeSource()
                                    .getLocation()
                                    .toURI()
                                    .toString());
        }
        return conf.setIfMissing("spark.app.name", "Adit")
                .set("spark.executor.extraJavaOptions", conf.get("spark.executor.extraJavaOptions", "") + " " + OPENS);
    }
}
