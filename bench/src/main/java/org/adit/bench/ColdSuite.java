package org.adit.bench;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.result.Result;
import org.duckdb.DuckDBDriver;

/** A whole {@code ./adit rules} on a file, against a new JVM that only loads that file into DuckDB. Run it in the checkout. */
public final class ColdSuite {
    private ColdSuite() {}

    static Result run(Bench bench, Path census) {
        String classes = Stream.of(ColdSuite.class, DuckDBDriver.class)
                .map(type -> Path.of(URI.create(type.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toString()))
                        .toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<Timing<String>> times = Timing.sideBySide(
                List.of(
                        () -> ProcessRun.outputOf(new ProcessBuilder(
                                "./adit", "rules", census.toString(), "--target", "income=>50K", "--format", "json")),
                        () -> ProcessRun.outputOf(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "--enable-native-access=ALL-UNNAMED",
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                classes,
                                Load.class.getName(),
                                census.toString()))),
                2);
        Comparison comparison = new Comparison(bench);
        comparison.add(
                "rules on " + census.getFileName() + " in a new JVM",
                "duckdb",
                times.get(0),
                times.get(1),
                times.get(0)
                        .result()
                        .contains("\"rows\":" + times.get(1).result().strip() + ","),
                "the peer only loads the file");
        return comparison.build();
    }

    /** The peer's program, which prints the number of rows. */
    public static final class Load {
        private Load() {}

        public static void main(String[] arguments) throws SQLException {
            try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                    Statement sql = duck.createStatement()) {
                sql.execute("CREATE TABLE t AS FROM read_csv('" + arguments[0].replace("'", "''") + "')");
                try (ResultSet count = sql.executeQuery("SELECT count(*) FROM t")) {
                    count.next();
                    System.out.println(count.getLong(1));
                }
            }
        }
    }
}
