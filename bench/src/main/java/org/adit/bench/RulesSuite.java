package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;

/** The same beam search on Adit and on DuckDB, in the fastest of DuckDB's set-ups. */
final class RulesSuite {
    private RulesSuite() {}

    /** What both sides must agree on. */
    record Found(Cover rule, long rows, long positives) {}

    /** A workload as it is generated, or with each column of many values replaced by the numbers of its bins. */
    private record Data(Workload workload, boolean binned) {
        Path write(Bench bench, long rows) throws IOException, SQLException {
            Path csv = bench.write(workload, rows);
            return binned ? DuckTable.replaceByBins(csv, workload, bench.threads) : csv;
        }

        String label(long rows) {
            return workload.label(rows) + (binned ? ", in bins" : "");
        }
    }

    static Result run(Bench bench) throws IOException, SQLException {
        Comparison comparison = new Comparison(bench);
        compare(bench, new Data(Workload.NARROW, false), bench.scaled(4_000_000), comparison);
        // Adit bins agrawal's wide columns as it loads them. Only on the binned table does DuckDB have bins too.
        compare(bench, new Data(Workload.AGRAWAL, true), bench.scaled(5_000_000), comparison);
        compare(bench, new Data(Workload.AGRAWAL, false), bench.scaled(5_000_000), comparison);
        return comparison.build();
    }

    private static void compare(Bench bench, Data data, long rows, Comparison comparison)
            throws IOException, SQLException {
        Workload workload = data.workload();
        List<DuckSetup> finalists = finalists(bench, data, Math.max(1, rows / 20));
        Path csv = data.write(bench, rows);
        try (Table table = bench.load(csv);
                DuckTable duck = new DuckTable(csv, workload, bench.threads)) {
            Files.delete(csv);
            DuckSetup best = fastest(duck, finalists, bench);
            List<Timing<List<Found>>> times = Timing.sideBySide(List.of(
                    () -> onAdit(workload, table, bench.workers),
                    () -> onDuckDb(duck, best, Double.POSITIVE_INFINITY)));
            boolean same = !times.get(0).result().isEmpty()
                    && times.get(0).result().equals(times.get(1).result());
            comparison.add(data.label(rows), "duckdb", times.get(0), times.get(1), same, best.toString());
            if (!data.binned()) {
                compareDefault(bench, workload, table, comparison);
            }
        }
    }

    /** The whole verb on both sides, with all of the default answer's checks on one. */
    static void compareDefault(Bench bench, Workload workload, Table table, Comparison comparison) {
        RuleQuery query = RuleQuery.target(workload.target())
                .width(Workload.SEARCH.width())
                .depth(Workload.SEARCH.depth());
        List<Timing<List<FoundRule>>> times = Timing.sideBySide(Stream.of(query, query.raw())
                .<Supplier<List<FoundRule>>>map(one ->
                        () -> EmbeddedAdit.searchRules(new Engine(table, bench.workers, MemoryBudget.standard()), one))
                .toList());
        comparison.add(
                workload.label(table.info().rows()) + ", default answer",
                "adit-raw",
                times.get(0),
                times.get(1),
                null,
                Wording.count(times.get(0).result().size(), "finding"));
    }

    static List<Found> onAdit(Workload workload, Table table, Workers workers) {
        return workload.search(table, workers, Workload.SEARCH).findings().stream()
                .map(finding -> new Found(
                        finding.rule(), finding.rows(), finding.figures().amount(1)))
                .toList();
    }

    static List<Found> onDuckDb(DuckTable duck, DuckSetup setup, double timeLimitMilliseconds) {
        return new DuckSearch(duck, setup, Workload.SEARCH)
                .run(timeLimitMilliseconds).stream()
                        .map(rule -> new Found(
                                rule.cover(), rule.rows(), rule.figures().amount(1)))
                        .toList();
    }

    /** For each way to find the covers, the set-up that is fastest on a smaller table. */
    private static List<DuckSetup> finalists(Bench bench, Data data, long rows) throws IOException, SQLException {
        try (DuckTable duck = new DuckTable(data.write(bench, rows), data.workload(), bench.threads)) {
            onDuckDb(duck, DuckSetup.all().getFirst(), Double.POSITIVE_INFINITY);
            // Plain WHERE clauses go first: they are never far behind, so they set a time limit for the others.
            return List.of(DuckSetup.Covers.values()).reversed().stream()
                    .map(covers -> fastest(
                            duck,
                            DuckSetup.all().stream()
                                    .filter(setup -> setup.covers() == covers)
                                    .toList(),
                            bench))
                    .toList();
        }
    }

    /** Tries each set-up, and gives one up at the first level that ends behind the best. */
    private static DuckSetup fastest(DuckTable duck, List<DuckSetup> setups, Bench bench) {
        DuckSetup best = setups.getFirst();
        double bestTime = Double.POSITIVE_INFINITY;
        for (DuckSetup setup : setups) {
            double limit = bestTime;
            Timing<List<Found>> trial = Timing.once(() -> onDuckDb(duck, setup, limit));
            bench.log(
                    Wording.count(duck.rows, "row") + ", " + setup
                            + (trial.result().isEmpty() ? " (given up)" : ""),
                    trial.milliseconds());
            if (!trial.result().isEmpty() && trial.milliseconds() < bestTime) {
                best = setup;
                bestTime = trial.milliseconds();
            }
        }
        return best;
    }
}
