package org.adit.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.present.CellFormatter;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Disk;

/** A CSV file to a table on disk, beside DuckDB; and large and wide files within a small heap. */
final class LoadSuite {
    private static final long BYTES = 200_000_000;
    private static final String SMALL_HEAP = "-Xmx256m";
    private static final int WIDE_COLUMNS = 5_000;

    private LoadSuite() {}

    static Result run(Bench bench) throws IOException, SQLException {
        Comparison comparison = new Comparison(bench);
        for (LoadFile kind : LoadFile.values()) {
            compare(bench, kind, comparison);
        }
        for (LoadFile kind : LoadFile.values()) {
            for (int times : List.of(1, 10)) {
                Path csv = kind.write(bench.folder, bench.scaled(times * BYTES));
                inSmallHeap(bench, kind + "_" + times + "x", comparison, "load", csv.toString(), "--as", "t");
                Files.delete(csv);
            }
        }
        inSmallHeap(bench, "wide_load", comparison, "load", writeWide(bench).toString(), "--as", "t");
        inSmallHeap(bench, "wide_rules", comparison, "rules", "t", "--target", "y=yes");
        return comparison.build();
    }

    private static void compare(Bench bench, LoadFile kind, Comparison comparison) throws IOException, SQLException {
        Path csv = kind.write(bench.folder, bench.scaled(BYTES));
        Path database = bench.folder.resolve("peer.duckdb");
        try (Adit adit = EmbeddedAdit.open(
                bench.folder, bench.threads, MemoryBudget.standard().bytes())) {
            var times = Timing.<Long>sideBySide(
                    List.of(
                            () -> adit.load(csv, "t"),
                            () -> onDuckDb(csv, database, bench.threads, true),
                            () -> onDuckDb(csv, database, bench.threads, false)),
                    3);
            boolean ordered = times.get(1).milliseconds() < times.get(2).milliseconds();
            boolean same = times.get(0).result().equals(times.get(1).result())
                    && profileOf(adit).equals(profileOf(database, kind));
            comparison.add(
                    kind + ", " + CellFormatter.bytes(Files.size(csv)),
                    "duckdb",
                    times.get(0),
                    times.get(ordered ? 1 : 2),
                    same,
                    ordered ? "rows in order" : "rows in any order");

        } finally {
            Files.delete(csv);
        }
    }

    static long onDuckDb(Path csv, Path database, int threads, boolean ordered) {
        Disk.LOCAL.delete(database);
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + database);
                Statement statement = connection.createStatement()) {
            statement.execute("SET threads = " + threads
                    + "; SET autoinstall_known_extensions = false; SET preserve_insertion_order = " + ordered);
            statement.execute("CREATE TABLE t AS FROM read_csv(" + Quoting.literal(Value.of(csv.toString())) + ")");
            statement.execute("CHECKPOINT");
            try (ResultSet count = statement.executeQuery("SELECT count(*) FROM t")) {
                count.next();
                return count.getLong(1);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Each column's number of values, its lowest and its highest. */
    static List<List<String>> profileOf(Adit adit) {
        return adit.run(Request.of("describe", "t")).map(row -> List.of(row.text(2), row.text(4), row.text(5)));
    }

    static List<List<String>> profileOf(Path database, LoadFile kind) throws SQLException {
        List<List<String>> profile = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + database);
                Statement statement = connection.createStatement()) {
            for (String column : kind.header.split(",", -1)) {
                try (ResultSet row = statement.executeQuery(
                        "SELECT count(DISTINCT c), min(c), max(c) FROM (SELECT \"" + column + "\" AS c FROM t)")) {
                    row.next();
                    profile.add(List.of(row.getString(1), spelled(row.getObject(2)), spelled(row.getObject(3))));
                }
            }
        }
        return profile;
    }

    private static String spelled(Object value) {
        return (value instanceof Double number ? Value.of(number) : value).toString();
    }

    /** Runs a command in a new process, and notes its time, the most heap that any collection left in use, and its resident memory. */
    private static void inSmallHeap(Bench bench, String name, Comparison comparison, String... arguments)
            throws IOException {
        Path log = bench.folder.resolve(name + ".gc");
        ProcessRun run = bench.run(List.of(SMALL_HEAP, "-Xlog:gc:file=" + log), arguments);
        int heap = Pattern.compile("->(\\d+)M")
                .matcher(Files.readString(log))
                .results()
                .mapToInt(after -> Integer.parseInt(after.group(1)))
                .max()
                .orElse(0);
        comparison.note(name + "_ms", Math.round(run.timing().milliseconds()));
        comparison.note(name + "_heap_mb", heap);
        comparison.note(name, run.memory());
    }

    /** Half of the columns have a few values, and half are measurements. */
    private static Path writeWide(Bench bench) throws IOException {
        Path file = bench.folder.resolve("wide.csv");
        SplittableRandom random = new SplittableRandom(1);
        try (Writer output = Files.newBufferedWriter(file)) {
            output.write(IntStream.range(1, WIDE_COLUMNS)
                            .mapToObj(column -> "c" + column + ",")
                            .collect(Collectors.joining())
                    + "y\n");
            for (long row = 0; row < bench.scaled(10_000); row++) {
                int[] cells = IntStream.range(1, WIDE_COLUMNS)
                        .map(column -> random.nextInt(column % 2 == 0 ? 5 : 100_000))
                        .toArray();
                for (int cell : cells) {
                    output.write(cell + ",");
                }
                output.write(random.nextInt(10) < (cells[1] == 0 ? 6 : 3) ? "yes\n" : "no\n");
            }
        }
        return file;
    }
}
