package org.adit.server.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every primitive against the plain model, whatever the segments, threads, memory and earlier requests. */
class EngineTest {
    private static final List<String> COLUMNS = List.of("flag", "town", "age", "price", "serial", "zip");
    private static final Cover YES = Cover.select(Condition.of("y", Operator.EQUAL, Value.of("yes")));

    @Property(seed = "1", tries = 20)
    void smallTables(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        check(random, random.nextInt(1, 3000));
    }

    static List<Integer> edgeSizes() {
        return Model.EDGE_SIZES;
    }

    @ParameterizedTest
    @MethodSource("edgeSizes")
    void tablesAroundAWordAndABlock(int rows) throws IOException {
        check(new SplittableRandom(rows), rows);
    }

    @Test
    void aSampleHasItsShareAndAShuffleKeepsTheValuesOfItsRows() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (Table table = TestTables.store(Model.random(random, 140_000), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            Cover sample = Cover.sample(0.2, 7);
            long[] counts = engine.count(List.of(sample, sample.semijoin(Cover.sample(0.5, 8))));
            assertThat(counts[0]).isBetween(27_400L, 28_600L);
            assertThat(counts[1]).isBetween(13_500L, 14_500L);

            List<HistogramRequest> request = List.of(new HistogramRequest(sample, List.of("amount")));
            Histogram plain = engine.histograms(request, new Measure.Sum("amount", Value.of(-3), 0))
                    .getFirst()
                    .getFirst();
            Histogram shuffled = engine.histograms(
                            request, new Measure.Sum("amount", Value.of(-3), 0, new Measure.Shuffle(sample, 1)))
                    .getFirst()
                    .getFirst();
            assertThat(shuffled.totalSum()).isEqualTo(plain.totalSum());
            assertThat(plain.sum(1)).isZero();
            assertThat((double) shuffled.sum(1) / shuffled.count(1))
                    .isCloseTo((double) plain.totalSum() / plain.totalCount(), within(1.0));
        }
    }

    private static void check(SplittableRandom random, int rows) throws IOException {
        Model model = Stream.generate(() -> Model.random(random, rows))
                .filter(made -> made.showsTypes(0, rows))
                .findFirst()
                .orElseThrow();
        try (Table table = TestTables.store(model, random);
                Workers workers = new Workers(random.nextInt(1, 4))) {
            Engine engine = new Engine(
                    table, workers, random.nextInt(3) == 0 ? new MemoryBudget(100_000) : MemoryBudget.standard());
            List<Measure> measures =
                    List.of(Measure.NONE, new Measure.Membership(YES), new Measure.Sum("amount", Value.of(-3), 5));
            List<Cover> covers = new ArrayList<>(List.of(Cover.ALL, YES.difference(YES)));
            for (int round = 0; round < 3; round++) {
                for (int i = 0; i < 3; i++) {
                    covers.add(derive(covers, model, random));
                }
                Map<Cover, int[]> expected = new HashMap<>();
                covers.forEach(cover -> expected.put(cover, model.rowsOf(cover)));
                assertThat(engine.count(covers))
                        .isEqualTo(covers.stream()
                                .mapToLong(cover -> expected.get(cover).length)
                                .toArray());
                for (Measure measure : rows > 3000 ? List.of(measures.get(round), measures.get(1)) : measures) {
                    checkHistograms(engine, model, covers, expected, measure, random);
                    checkValues(engine, model, covers, expected, measure, random);
                }
                checkTotals(
                        engine,
                        model,
                        covers.getLast(),
                        List.of("price", "serial", "age").get(round));
            }
        }
    }

    private static Cover derive(List<Cover> covers, Model model, SplittableRandom random) {
        Cover parent = covers.get(random.nextInt(covers.size()));
        Cover other = covers.get(random.nextInt(covers.size()));
        return switch (random.nextInt(8)) {
            case 0 -> Cover.union(List.of(parent, other, Cover.select(condition(model, random))));
            case 1 -> parent.difference(other);
            case 2 -> parent.semijoin(other);
            case 3 -> Cover.select(condition(model, random));
            default -> parent.and(condition(model, random));
        };
    }

    private static Condition condition(Model model, SplittableRandom random) {
        String column = COLUMNS.get(random.nextInt(COLUMNS.size()));
        Operator operator = List.of(
                        EnumSet.range(Operator.EQUAL, Operator.IS_NOT_MISSING).toArray(Operator[]::new))
                .get(random.nextInt(
                        EnumSet.range(Operator.EQUAL, Operator.IS_NOT_MISSING).toArray(Operator[]::new).length));
        if (operator == Operator.LIKE || operator == Operator.NOT_LIKE) {
            return Condition.of(
                    "zip",
                    operator,
                    Value.of(List.of("z1%", "%2_", "%1%3%", "z_", "%").get(random.nextInt(5))));
        }
        boolean text = List.of("flag", "town", "zip").contains(column);
        Supplier<Value> value = () -> Objects.requireNonNullElse(
                random.nextInt(6) == 0 ? null : model.cell(column, random.nextInt(model.rows())),
                text ? Value.of("p") : Value.of(3.3));
        int count = operator.takesNoValue() ? 0 : operator.takesList() ? random.nextInt(1, 15) : 1;
        return new Condition(
                column, operator, Stream.generate(value).limit(count).toList());
    }

    private static long weight(Model model, Measure measure, int row) {
        if (measure instanceof Measure.Sum) {
            return model.cell("amount", row) instanceof Value.Whole amount ? (amount.number() + 3) * 32 : 0;
        }
        return measure instanceof Measure.Membership && model.covers(YES, row) ? 1 : 0;
    }

    private static void checkHistograms(
            Engine engine,
            Model model,
            List<Cover> covers,
            Map<Cover, int[]> rows,
            Measure measure,
            SplittableRandom random) {
        List<String> columns =
                COLUMNS.stream().filter(column -> random.nextInt(8) > 0).toList();
        List<Bins> bins = engine.bins(columns);
        List<List<Histogram>> answers = engine.histograms(
                covers.stream()
                        .map(cover -> new HistogramRequest(cover, columns))
                        .toList(),
                measure);
        for (int i = 0; i < covers.size(); i++) {
            for (int c = 0; c < columns.size(); c++) {
                long[] counts = new long[bins.get(c).size()];
                long[] sums = new long[counts.length];
                for (int row : rows.get(covers.get(i))) {
                    Value cell = model.cell(columns.get(c), row);
                    int bin = cell == null ? Bins.MISSING : bins.get(c).ceiling(cell);
                    counts[bin]++;
                    sums[bin] += weight(model, measure, row);
                }
                Histogram actual = answers.get(i).get(c);
                String label = columns.get(c) + " in " + covers.get(i);
                assertThat(IntStream.range(0, actual.size())
                                .mapToLong(actual::count)
                                .toArray())
                        .as(label)
                        .isEqualTo(counts);
                assertThat(IntStream.range(0, actual.size())
                                .mapToLong(actual::sum)
                                .toArray())
                        .as(label)
                        .isEqualTo(sums);
            }
        }
    }

    private static void checkValues(
            Engine engine,
            Model model,
            List<Cover> covers,
            Map<Cover, int[]> rows,
            Measure measure,
            SplittableRandom random) {
        String column = COLUMNS.get(random.nextInt(COLUMNS.size()));
        Bins bins = engine.bins(List.of(column)).getFirst();
        int first = random.nextInt(1, bins.size());
        List<BinRequest> requests = random.ints(8, first, Math.min(bins.size(), first + 10))
                .mapToObj(bin -> new BinRequest(covers.get(random.nextInt(covers.size())), column, bin))
                .toList();
        Map<Integer, ValueCounts> answers = new ConcurrentHashMap<>();
        engine.values(
                requests,
                measure,
                (values, index) -> assertThat(answers.put(index, values)).isNull());
        for (int i = 0; i < requests.size(); i++) {
            Bins.Range range = bins.range(requests.get(i).bin());
            Map<Value, List<Long>> expected = new TreeMap<>();
            for (int row : rows.get(requests.get(i).cover())) {
                Value cell = model.cell(column, row);
                if (cell != null && cell.compareTo(range.low()) >= 0 && cell.compareTo(range.high()) <= 0) {
                    expected.merge(
                            cell,
                            List.of(1L, weight(model, measure, row)),
                            (a, b) -> List.of(a.get(0) + b.get(0), a.get(1) + b.get(1)));
                }
            }
            ValueCounts actual = answers.get(i);
            assertThat(IntStream.range(0, actual.size())
                            .mapToObj(at -> Map.entry(
                                    actual.value(at),
                                    List.of(
                                            actual.histogram().count(at),
                                            actual.histogram().sum(at))))
                            .toList())
                    .isEqualTo(List.copyOf(expected.entrySet()));
            assertThat(expected.values()).allMatch(figures -> figures.getFirst() <= range.maxRowsPerValue());
        }
    }

    private static void checkTotals(Engine engine, Model model, Cover cover, String column) {
        List<Value.Numeric> numbers = Arrays.stream(model.rowsOf(cover))
                .mapToObj(row -> (Value.Numeric) model.cell(column, row))
                .filter(Objects::nonNull)
                .sorted()
                .toList();
        Totals totals = engine.totals(List.of(cover), column).getFirst();
        assertThat(totals.count()).isEqualTo(numbers.size());
        assertThat(totals.sum())
                .isEqualByComparingTo(
                        numbers.stream().map(Value.Numeric::toBigDecimal).reduce(BigDecimal.ZERO, BigDecimal::add));
        if (!numbers.isEmpty()) {
            assertThat(List.of(totals.min(), totals.max())).containsExactly(numbers.getFirst(), numbers.getLast());
            BigDecimal mean = totals.mean();
            double squares = numbers.stream()
                    .mapToDouble(number ->
                            Math.pow(number.toBigDecimal().subtract(mean).doubleValue(), 2))
                    .sum();
            assertThat(totals.deviation()).isCloseTo(Math.sqrt(squares / numbers.size()), within(1e-7));
        }
    }

    @Test
    void totalsOfFewHugeValuesInManyRowsAreExact() throws IOException {
        SplittableRandom random = new SplittableRandom(4);
        long[] values = random.longs(1500).toArray();
        long[] cells =
                random.ints(70_000, 0, values.length).mapToLong(i -> values[i]).toArray();
        String csv = Arrays.stream(cells).mapToObj(Long::toString).collect(Collectors.joining("\n", "n\n", "\n"));
        try (Table table = TemporaryTable.create("t", Disk.LOCAL, TestTables.TEMPORARY, TestTables.content(csv))) {
            assertThat(new Engine(table, TestTables.WORKERS, MemoryBudget.standard())
                            .totals(List.of(Cover.ALL), "n")
                            .getFirst()
                            .sum())
                    .isEqualByComparingTo(Arrays.stream(cells)
                            .mapToObj(BigDecimal::valueOf)
                            .reduce(BigDecimal.ZERO, BigDecimal::add));
        }
    }

    @Test
    void countsOnlyWhatItCannotDerive() throws IOException {
        Model model = Model.random(new SplittableRandom(3), 50_000);
        try (Table table = TemporaryTable.create(
                "t", Disk.LOCAL, TestTables.TEMPORARY, TestTables.content(model.toCsv(0, model.rows())))) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            ToLongFunction<String> scanned = condition -> {
                Work before = engine.work();
                engine.histograms(
                        List.of(new HistogramRequest(ConditionParser.parse(condition, table.info()), COLUMNS)),
                        Measure.NONE);
                return engine.work().minus(before).rowsScanned();
            };
            ToLongFunction<String> size =
                    condition -> model.rowsOf(ConditionParser.parse(condition, table.info())).length;
            assertThat(scanned.applyAsLong("age <= 10")).isEqualTo(size.applyAsLong("age <= 10"));
            assertThat(scanned.applyAsLong("age <= 10 and flag = 'off'"))
                    .as("the parent less the rest")
                    .isEqualTo(size.applyAsLong("age <= 10 and flag = 'on'"));
            assertThat(engine.work().coversReused()).isEqualTo(1);
            assertThat(scanned.applyAsLong("flag = 'on' and age <= 10"))
                    .as("the parent less a sibling")
                    .isZero();
            assertThat(scanned.applyAsLong("flag = 'off' and age <= 30 and age <= 10"))
                    .as("the same cover")
                    .isZero();
        }
    }
}
