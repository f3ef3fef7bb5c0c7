package org.adit.server.mining.combi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;

class CombiTest {
    private static final List<String> COLUMNS = List.of("flag", "town", "age", "price", "serial", "zip");

    @Property(tries = 15, seed = "1")
    void everyAlgorithmGivesTheCellsOfBruteForce(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Model model =
                Model.random(random, random.nextInt(12) == 0 ? 65_535 + random.nextInt(3) : random.nextInt(60, 3000));
        List<String> columns = COLUMNS.stream()
                .filter(column -> random.nextInt(model.rows() > 3000 ? 2 : 6) > 0)
                .toList();
        int k = random.nextInt(columns.size() + 1);
        Cover rows = random.nextBoolean()
                ? Cover.ALL
                : Cover.select(Condition.of("age", Operator.AT_LEAST, Value.of(random.nextInt(45))));
        String measure = Arrays.asList(null, "amount", "price", "serial").get(random.nextInt(4));
        int bins = random.nextBoolean() ? 0 : random.nextInt(1, 400);
        Dimension.Binning binning = random.nextBoolean() ? Dimension.Binning.WIDTH : Dimension.Binning.QUANTILE;
        try (Table table = TestTables.store(model, random)) {
            Engine whole = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            List<Axis> axes = columns.stream()
                    .map(column -> Dimension.of(whole, rows, table.info().column(column), bins, binning)
                            .axis())
                    .toList();
            CellScan scan = new CellScan(rows, axes, measure);
            for (Axis axis : axes) {
                checkStarts(model, rows, axis, table.info().column(axis.column()), bins, binning);
            }
            List<String> expected = bruteForce(model, scan, k);
            for (Grouping.Method method :
                    Arrays.asList(null, Grouping.Method.ARRAY, Grouping.Method.HASH, Grouping.Method.SORT)) {
                boolean spills = method == null || method == Grouping.Method.SORT;
                MemoryBudget budget =
                        new MemoryBudget(spills && random.nextBoolean() ? 30L * model.rows() + 10_000 : 1 << 28);
                if (method != Grouping.Method.ARRAY
                        || scan.possibleCells(
                                        IntStream.range(0, axes.size()).boxed().toList())
                                < 1e6) {
                    assertThat(count(new Engine(table, TestTables.WORKERS, budget), scan, k, method, budget))
                            .as("%s", method)
                            .isEqualTo(expected);
                }
            }
        }
    }

    private static void checkStarts(
            Model model, Cover rows, Axis axis, ColumnInfo column, int bins, Dimension.Binning binning) {
        List<Value> sorted = Arrays.stream(model.rowsOf(rows))
                .mapToObj(row -> model.cell(column.name(), row))
                .filter(Objects::nonNull)
                .sorted()
                .toList();
        if (bins == 0 || column.type() == ColumnType.TEXT || column.distinct() <= bins || sorted.isEmpty()) {
            assertThat(axis.starts()).isEqualTo(sorted.stream().distinct().toList());
        } else if (binning == Dimension.Binning.QUANTILE) {
            assertThat(axis.starts())
                    .isEqualTo(IntStream.range(0, bins)
                            .mapToObj(bin -> sorted.get(bin * sorted.size() / bins))
                            .distinct()
                            .toList());
        } else if (!sorted.getFirst().equals(sorted.getLast())) {
            BigDecimal span = decimal(sorted.getLast()).subtract(decimal(sorted.getFirst()));
            for (Value value : sorted.stream().distinct().toList()) {
                int bin = Math.min(
                        bins - 1,
                        decimal(value)
                                .subtract(decimal(sorted.getFirst()))
                                .multiply(BigDecimal.valueOf(bins))
                                .divide(span, 0, RoundingMode.FLOOR)
                                .intValue());
                if (axis.starts().size() == bins) {
                    assertThat(groupOf(axis, value)).isEqualTo(bin + 1);
                }
            }
        }
    }

    private static BigDecimal decimal(Value value) {
        return ((Value.Numeric) value).toBigDecimal();
    }

    private static int groupOf(Axis axis, Value value) {
        int at = value == null ? -1 : Collections.binarySearch(axis.starts(), value);
        return at >= 0 ? at + 1 : -at - 1;
    }

    private static List<String> bruteForce(Model model, CellScan scan, int k) {
        Comparator<List<Integer>> order =
                (a, b) -> Arrays.compare(a.toArray(Integer[]::new), b.toArray(Integer[]::new));
        Map<List<Integer>, List<Value>> cells = new TreeMap<>(order);
        for (int mask = 0; mask < 1 << scan.axes().size(); mask++) {
            List<Integer> combination =
                    BitSet.valueOf(new long[] {mask}).stream().boxed().toList();
            for (int row : combination.size() == k ? model.rowsOf(scan.rows()) : new int[0]) {
                List<Integer> key = new ArrayList<>(combination);
                combination.stream()
                        .map(scan.axes()::get)
                        .forEach(axis -> key.add(groupOf(axis, model.cell(axis.column(), row))));
                cells.computeIfAbsent(key, absent -> new ArrayList<>())
                        .add(scan.measure() == null ? null : model.cell(scan.measure(), row));
            }
        }
        List<String> lines = new ArrayList<>();
        cells.forEach((key, measures) -> {
            List<Value.Numeric> known = measures.stream()
                    .filter(Objects::nonNull)
                    .sorted()
                    .map(Value.Numeric.class::cast)
                    .toList();
            lines.add(line(
                    key,
                    measures.size(),
                    known.isEmpty()
                            ? null
                            : new CellCursor.Summary(
                                    known.size(),
                                    known.stream().map(CombiTest::decimal).reduce(BigDecimal.ZERO, BigDecimal::add),
                                    known.getFirst(),
                                    known.getLast())));
        });
        return lines;
    }

    private static String line(List<Integer> key, long count, CellCursor.Summary summary) {
        return key + " " + count
                + (summary == null
                        ? ""
                        : " "
                                + List.of(
                                        summary.count(),
                                        summary.sum().stripTrailingZeros(),
                                        summary.min(),
                                        summary.max()));
    }

    private static List<String> count(
            Primitives data, CellScan scan, int k, Grouping.Method method, MemoryBudget budget) {
        List<String> lines = new ArrayList<>();
        for (Combi.Counted counted : new Combi(
                        data, scan, new Combinations(scan.axes().size(), k), method, budget, Reporter.SILENT)
                .inOrder()) {
            for (CellCursor cells = counted.cells(); cells.next(); ) {
                List<Integer> key = new ArrayList<>(counted.combination());
                IntStream.range(0, k).map(cells::group).forEach(key::add);
                lines.add(line(key, cells.count(), cells.summary()));
            }
        }
        return lines;
    }

    @Property(tries = 3, seed = "2")
    void stackedPairsAndKeysOfSeveralWordsAgreeToo(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        boolean pairs = random.nextBoolean();
        int width = pairs ? random.nextInt(3, 8) : 12;
        int rows = pairs ? random.nextInt(1000, 70_000) : 600;
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        for (int column = 0; column < width; column++) {
            int values = pairs ? random.nextInt(1, 12) : 200;
            List<Value> cells =
                    random.ints(rows / 2, 0, values).<Value>mapToObj(Value::of).toList();
            columns.put(
                    "c" + column,
                    Collections.nCopies(2, cells).stream().flatMap(List::stream).toList());
        }
        Model model = new Model(columns);
        try (Table table = TestTables.store(model, random)) {
            MemoryBudget budget = new MemoryBudget(pairs ? 1 << 24 : 20_000);
            Engine engine = new Engine(table, TestTables.WORKERS, budget);
            CellScan scan = new CellScan(
                    Cover.ALL,
                    table.info().columns().stream()
                            .map(column -> Dimension.of(engine, Cover.ALL, column, 0, Dimension.Binning.WIDTH)
                                    .axis())
                            .toList(),
                    null);
            int k = pairs ? 2 : 11;
            assertThat(count(engine, scan, k, null, budget)).isEqualTo(bruteForce(model, scan, k));
            assertThat(count(
                            new Engine(table, TestTables.WORKERS, MemoryBudget.standard()),
                            scan,
                            k,
                            Grouping.Method.HASH,
                            MemoryBudget.standard()))
                    .isEqualTo(bruteForce(model, scan, k));
        }
    }
}
