package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.result.Result;
import org.adit.server.engine.Engine;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Combinations;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;

/** The shapes of the COMBI paper on Adit and on DuckDB. Both start from binned columns, and fold every cell into a checksum. */
final class CombiSuite {
    private static final int TRIAL_COMBINATIONS = 60;

    static final List<Setup> SETUPS = List.of(
            new Setup(Setup.Style.QUERY_EACH, false),
            new Setup(Setup.Style.QUERY_EACH, true),
            new Setup(Setup.Style.UNION_ALL, false),
            new Setup(Setup.Style.UNION_ALL, true),
            new Setup(Setup.Style.GROUPING_SETS, true));

    private CombiSuite() {}

    /** The ways to ask DuckDB. None fetches the cells, which through JDBC would take longer than counting them. */
    record Setup(Style style, boolean packedKey) {
        enum Style {
            QUERY_EACH,
            UNION_ALL,
            GROUPING_SETS
        }

        @Override
        public String toString() {
            return style.name().toLowerCase(Locale.ROOT).replace('_', ' ') + (packedKey ? ", one packed key" : "");
        }
    }

    static Result run(Bench bench) throws IOException, SQLException {
        Comparison comparison = new Comparison(bench);
        List<List<Integer>> pairs = combinations(19, 2);
        compare(bench, 19, 20, bench.scaled(100_000), pairs, comparison);
        compare(bench, 19, 20, bench.scaled(5_000_000), pairs, comparison);
        List<List<Integer>> triples = combinations(100, 3);
        Collections.shuffle(triples, new SplittableRandom(1));
        compare(bench, 100, 40, bench.scaled(300_000), triples.subList(0, 2000), comparison);
        return comparison.build();
    }

    static List<List<Integer>> combinations(int columns, int k) {
        List<List<Integer>> all = new ArrayList<>();
        new Combinations(columns, k).forEach(all::add);
        return all;
    }

    private static void compare(
            Bench bench, int columns, int bins, long rows, List<List<Integer>> combinations, Comparison comparison)
            throws IOException, SQLException {
        Path csv = write(bench, columns, bins, rows);
        try (Table table = bench.load(csv);
                Connection duck = load(bench, csv);
                Statement sql = duck.createStatement()) {
            Files.delete(csv);
            Setup best = fastest(
                    bench, sql, combinations.subList(0, Math.min(combinations.size(), TRIAL_COMBINATIONS)), bins);
            List<Timing<List<Long>>> times = Timing.sideBySide(List.of(
                    () -> onAdit(bench, table, combinations, bins), () -> onDuckDb(sql, best, combinations, bins)));
            comparison.add(
                    Wording.count(combinations.size(), combinations.getFirst().size() == 2 ? "pair" : "triple") + " of "
                            + columns + " columns in " + bins + " bins, " + Wording.count(rows, "row"),
                    "duckdb",
                    times.get(0),
                    times.get(1),
                    times.get(0).result().equals(times.get(1).result()),
                    best + "; " + Wording.count(times.get(0).result().getFirst(), "cell"));
        }
    }

    static Connection load(Bench bench, Path csv) throws SQLException {
        Connection duck = DuckTable.connect(bench.threads);
        try (Statement sql = duck.createStatement()) {
            sql.execute("SET perfect_ht_threshold = 20");
            sql.execute("CREATE TABLE t AS SELECT COLUMNS(*)::UTINYINT FROM read_csv("
                    + Quoting.literal(Value.of(csv.toString())) + ")");
        }
        return duck;
    }

    /** As in the paper, a mixture of Gaussian clusters and uniform noise. */
    static Path write(Bench bench, int columns, int bins, long rows) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[][] centres = Stream.generate(
                        () -> random.doubles(columns, 0.2, 0.8).toArray())
                .limit(5)
                .toArray(double[][]::new);
        Path file = bench.folder.resolve("binned-" + columns + "-" + rows + ".csv");
        try (Writer output = Files.newBufferedWriter(file)) {
            output.write(IntStream.range(0, columns)
                    .mapToObj(column -> "c" + column)
                    .collect(Collectors.joining(",", "", "\n")));
            for (long row = 0; row < rows; row++) {
                int cluster = random.nextInt(centres.length + 1);
                for (int column = 0; column < columns; column++) {
                    double position = cluster == centres.length
                            ? random.nextDouble()
                            : random.nextGaussian(centres[cluster][column], 0.08);
                    output.write(
                            Math.clamp((long) (position * bins), 0, bins - 1) + (column + 1 < columns ? "," : "\n"));
                }
            }
        }
        return file;
    }

    /** The number of cells, and the sum of each one's squared count times its key and its combination's weight. */
    static List<Long> onAdit(Bench bench, Table table, List<List<Integer>> combinations, int bins) {
        Engine engine = new Engine(table, bench.workers, MemoryBudget.standard());
        List<Value> starts = IntStream.range(0, bins).<Value>mapToObj(Value::of).toList();
        CellScan scan = new CellScan(
                Cover.ALL,
                table.info().columnNames().stream()
                        .map(column -> new Axis(column, starts))
                        .toList(),
                null);
        LongAdder cellCount = new LongAdder();
        LongAdder checksum = new LongAdder();
        new Combi(engine, scan, combinations, null, MemoryBudget.standard(), Reporter.SILENT).forEach(counted -> {
            int k = counted.combination().size();
            long seen = 0;
            long sum = 0;
            CellCursor cells = counted.cells();
            for (int length = cells.nextRun(); length > 0; length = cells.nextRun()) {
                long key = (cells.group(0) - 1L) * bins + cells.group(1) - 1;
                key = k == 2 ? key : key * bins + cells.group(2) - 1;
                for (int offset = 0; offset < length; offset++) {
                    long count = cells.countInRun(offset);
                    seen += -count >>> 63;
                    sum += (key + offset) * count * count;
                }
            }
            cellCount.add(seen);
            checksum.add(sum * weight(counted.combination()));
        });
        return List.of(cellCount.sum(), checksum.sum());
    }

    private static long weight(List<Integer> combination) {
        return combination.hashCode();
    }

    private static Setup fastest(Bench bench, Statement sql, List<List<Integer>> some, int bins) {
        Map<Setup, Double> times = new LinkedHashMap<>();
        for (Setup setup : SETUPS) {
            times.put(
                    setup,
                    IntStream.range(0, 2)
                            .mapToDouble(turn -> Timing.once(() -> onDuckDb(sql, setup, some, bins))
                                    .milliseconds())
                            .min()
                            .orElseThrow());
            bench.log(some.size() + " combinations, " + setup, requireNonNull(times.get(setup)));
        }
        return Collections.min(times.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    static List<Long> onDuckDb(Statement sql, Setup setup, List<List<Integer>> combinations, int bins) {
        long cells = 0;
        long checksum = 0;
        for (List<List<Integer>> batch :
                Batches.of(combinations, setup.style() == Setup.Style.QUERY_EACH ? 1 : TRIAL_COMBINATIONS / 2)) {
            String query = setup.style() == Setup.Style.GROUPING_SETS
                    ? groupingSets(batch, bins)
                    : batch.stream()
                            .map(combination -> groupBy(combination, bins, setup.packedKey()))
                            .collect(Collectors.joining(" UNION ALL "));
            try (ResultSet sums = sql.executeQuery(query)) {
                while (sums.next()) {
                    cells += sums.getLong(2);
                    checksum += sums.getLong(1) * sums.getBigDecimal(3).longValue();
                }
            } catch (SQLException e) {
                throw new IllegalStateException(query, e);
            }
        }
        return List.of(cells, checksum);
    }

    private static String key(List<Integer> combination, int bins) {
        return combination.stream()
                .map(column -> "c" + column + "::USMALLINT")
                .reduce((high, low) -> "(" + high + " * " + bins + "::USMALLINT + " + low + ")")
                .orElseThrow();
    }

    private static String groupBy(List<Integer> combination, int bins, boolean packed) {
        return "SELECT " + weight(combination) + ", count(*), sum(k * n * n) FROM (SELECT " + key(combination, bins)
                + " AS k, count(*) AS n FROM t GROUP BY "
                + (packed
                        ? "k"
                        : combination.stream().map(column -> "c" + column).collect(Collectors.joining(", "))) + ")";
    }

    private static String groupingSets(List<List<Integer>> batch, int bins) {
        Function<IntFunction<String>, String> each =
                part -> IntStream.range(0, batch.size()).mapToObj(part).collect(Collectors.joining(", "));
        return "SELECT w, count(*), sum(k * n * n) FROM (SELECT coalesce("
                + each.apply(i -> "CASE WHEN k" + i + " IS NOT NULL THEN " + weight(batch.get(i)) + " END")
                + ") AS w, coalesce(" + each.apply(i -> "k" + i) + ") AS k, count(*) AS n FROM (SELECT "
                + each.apply(i -> key(batch.get(i), bins) + " AS k" + i) + " FROM t) GROUP BY GROUPING SETS ("
                + each.apply(i -> "(k" + i + ")") + ")) GROUP BY w";
    }
}
