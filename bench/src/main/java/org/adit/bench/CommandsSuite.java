package org.adit.bench;

import static org.adit.bench.DuckCommand.literal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.storage.Disk;

/** Whole commands as a user types them, from the launcher's start to its end. Run it in the checkout. */
final class CommandsSuite {
    static final String CENSUS_TARGET = "income=>50K";

    private final Bench bench;
    private final DuckCommand duck;
    private final Comparison comparison;

    CommandsSuite(Bench bench, String duckdb) {
        this.bench = bench;
        this.duck = new DuckCommand(duckdb, bench.threads);
        this.comparison = new Comparison(bench);
    }

    Result run(Path census) throws IOException, InterruptedException {
        mine(census);
        long rows = bench.scaled(5_000_000);
        Path csv = bench.write(Workload.AGRAWAL, rows);
        Path parquet = bench.folder.resolve("agrawal.parquet");
        duck.run("COPY (FROM " + literal(csv) + ") TO " + literal(parquet));
        load(Workload.AGRAWAL.label(rows) + " as CSV", csv);
        load(Workload.AGRAWAL.label(rows) + " as Parquet", parquet);
        connect(census);
        return comparison.build();
    }

    private String here(Object... arguments) {
        return ProcessRun.outputOf(new ProcessBuilder(bench.launcher(arguments)));
    }

    private void mine(Path census) {
        List<Timing<String>> times = Timing.sideBySide(List.of(
                () -> here("rules", census, "--target", CENSUS_TARGET),
                () -> duck.run("CREATE TABLE t AS FROM " + literal(census))));
        String rows = duck.run("SELECT count(*) FROM " + literal(census)).strip();
        comparison.add(
                "rules on " + census.getFileName(),
                "duckdb-cli",
                times.get(0),
                times.get(1),
                times.get(0).result().replace(",", "").contains(" of " + rows + " rows"),
                "the peer only loads the file");
    }

    private void load(String workload, Path file) throws IOException {
        Path database = bench.folder.resolve("peer.duckdb");
        String attach = "ATTACH " + literal(database) + " AS d; ";
        List<Timing<String>> times = Timing.sideBySide(
                Stream.<Supplier<String>>concat(
                                Stream.of(() -> here("load", file, "--as", "t")),
                                Stream.of(true, false).map(ordered -> () -> {
                                    Disk.LOCAL.delete(database);
                                    return duck.run("SET preserve_insertion_order = " + ordered + "; " + attach
                                            + "CREATE TABLE d.t AS FROM " + literal(file));
                                }))
                        .toList(),
                2);
        String peerProfile = duck.run(attach
                + Workload.AGRAWAL.columns().stream()
                        .map(column -> "SELECT count(DISTINCT c), min(c), max(c) FROM (SELECT \"" + column
                                + "\" AS c FROM d.t);")
                        .collect(Collectors.joining()));
        List<String> profile = bench.answer(Request.of("describe", "t"))
                .map(row -> String.join(",", row.text(2), row.text(4), row.text(5)));
        boolean ordered = times.get(1).milliseconds() < times.get(2).milliseconds();
        comparison.add(
                "load of " + workload,
                "duckdb-cli",
                times.get(0),
                times.get(ordered ? 1 : 2),
                profile.equals(peerProfile.lines().toList()),
                ordered ? "rows in order" : "rows in any order");
        Files.delete(file);
    }

    private void connect(Path census) throws IOException, InterruptedException {
        here("load", census, "--as", "t");
        String local = here("rules", "t", "--target", CENSUS_TARGET);
        try (ServerProcess server = new ServerProcess(bench.launcher("serve", "--port", 0))) {
            List<Timing<String>> times = Timing.sideBySide(List.of(
                    () -> ProcessRun.outputOf(new ProcessBuilder(
                            "./adit",
                            "rules",
                            "t",
                            "--target",
                            CENSUS_TARGET,
                            "--connect",
                            "127.0.0.1:" + server.port)),
                    () -> here("tables")));
            comparison.add(
                    "a kept answer through --connect",
                    "adit-tables",
                    times.get(0),
                    times.get(1),
                    times.get(0).result().equals(local),
                    "the answer is compared with a local one");
        }
    }
}
