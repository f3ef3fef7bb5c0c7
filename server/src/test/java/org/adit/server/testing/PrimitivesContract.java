package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Map.Entry;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.wire.TimeText;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every implementation of {@link Primitives} must answer, on a table of several parts with every type of column.
 * The expected answers come from a loop over the rows. The embedded engine, the client and Spark each extend this.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class PrimitivesContract {
    private static final int ROWS = 2400;
    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
    private static final List<String> COLUMNS =
            List.of("whole", "fraction", "town", "code", "day", "at", "flag", "clock");
    private static final Model MODEL = model();

    private static final Cover FLAGGED = select("flag", Operator.EQUAL, Value.of("true"));
    private static final Cover LATE =
            select("at", Operator.ABOVE, Value.of(FIRST_DAY.plusDays(9).atTime(7, 30)));
    private static final Cover SMALL = select("fraction", Operator.AT_MOST, Value.of(3.25));
    private static final Cover SOUTH = select("town", Operator.IN, Value.of("o'hare"), Value.of("Zoë"));
    private static final List<Cover> COVERS = List.of(
            Cover.ALL,
            LATE,
            LATE.semijoin(FLAGGED),
            Cover.union(List.of(SMALL, SOUTH)).difference(FLAGGED),
            SMALL.difference(SMALL));

    private static final Partition TREE = new Partition(
            select("day", Operator.IS_NOT_MISSING),
            new Axis("flag", List.of(Value.of("false"), Value.of("true"))),
            List.of(
                    new Partition.Fork(0, LATE.conditions().getFirst()),
                    new Partition.Fork(2, SOUTH.conditions().getFirst())));
    private static final List<Integer> LEAVES = List.of(1, 3, 4);
    private static final List<Cover> LEAF_ROWS = Stream.of(
                    LATE, SOUTH.difference(LATE), Cover.ALL.difference(LATE).difference(SOUTH))
            .map(TREE.rows()::semijoin)
            .toList();

    private Primitives data;
    private final Map<String, Bins> binsByColumn = new HashMap<>();
    private final List<AutoCloseable> opened = new ArrayList<>();

    /** Loads the first file and appends the others, which leaves a segment for each. */
    protected static Snapshot store(Adit adit, List<Path> parts) {
        adit.load(parts.getFirst(), "t");
        parts.stream().skip(1).forEach(part -> adit.append(part, "t"));
        return adit.open("t");
    }

    /** Opens the CSV files as one table. */
    protected abstract Primitives open(List<Path> parts, Path folder) throws IOException;

    protected final <T extends AutoCloseable> T closing(T resource) {
        opened.addFirst(resource);
        return resource;
    }

    private static Model model() {
        SplittableRandom random = new SplittableRandom(1);
        Map<String, IntFunction<Value>> cells = Map.of(
                "whole",
                row -> Value.of(random.nextInt(-20, 30)),
                "fraction",
                row -> Value.of(random.nextInt(-900, 900 + row) / 8.0),
                "town",
                row -> Value.of(List.of("o'hare", "Zoë", "york", "10").get(random.nextInt(row < 900 ? 3 : 4))),
                "code",
                row -> Value.of("c" + random.nextInt(700)),
                "day",
                row -> Value.of(FIRST_DAY.plusDays(random.nextInt(400))),
                "at",
                row -> Value.of(FIRST_DAY.atStartOfDay().plusHours(random.nextInt(600))),
                "clock",
                row -> TimeText.of(random.nextLong(1440) * 60_000_000),
                "flag",
                row -> Value.of(Boolean.toString(random.nextInt(3) == 0)));
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        for (String name : COLUMNS) {
            columns.put(
                    name,
                    IntStream.range(0, ROWS)
                            .mapToObj(row -> random.nextInt(12) == 0
                                    ? null
                                    : cells.get(name).apply(row))
                            .toList());
        }
        return new Model(columns);
    }

    private static Cover select(String column, Operator operator, Value... values) {
        return Cover.select(Condition.of(column, operator, values));
    }

    @BeforeAll
    final void load(@TempDir Path folder) throws IOException {
        data = open(
                List.of(
                        Files.writeString(folder.resolve("first.csv"), MODEL.toCsv(0, 2100)),
                        Files.writeString(folder.resolve("second.csv"), MODEL.toCsv(2100, ROWS))),
                folder);
    }

    @AfterAll
    final void close() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    /** No lane, each short form, only counts, and every kind at once with more counts than a signature has bits for. */
    static List<Lanes> lanes() {
        Lane.Factor whole = new Lane.Factor("whole", Value.of(-7));
        Lane.Factor fraction = new Lane.Factor("fraction", Value.of(0.5));
        return List.of(
                Lanes.ROWS,
                Lanes.of(Lane.count(FLAGGED)),
                Lanes.of(Lane.sum("fraction", Value.of(-3), 2)),
                Lanes.of(Lane.count(FLAGGED), Lane.count(LATE), Lane.count(FLAGGED.semijoin(LATE))),
                Lanes.of(
                        Lane.product(List.of(whole, fraction), 3),
                        Lane.count(SMALL),
                        Lane.sum("whole", Value.of(0), 0).within(LATE),
                        Lane.count(FLAGGED),
                        Lane.count(SOUTH),
                        Lane.count(LATE),
                        Lane.product(List.of(fraction, fraction, whole), -1).within(SOUTH)));
    }

    private static long amount(Lane lane, int row) {
        double product = 1;
        for (Lane.Factor factor : lane.factors()) {
            if (!(MODEL.cell(factor.column(), row) instanceof Value.Numeric number)) {
                return 0;
            }
            product *= number.toDouble() - factor.origin().toDouble();
        }
        return MODEL.covers(lane.rows(), row) ? (long) Math.rint(Math.scalb(product, lane.scale())) : 0;
    }

    /** The amounts of a cover's rows by a key. Rows whose key is null are left out. */
    private static <K> Map<K, List<Long>> sumBy(Cover cover, Lanes lanes, IntFunction<K> keyOf) {
        Map<K, List<Long>> sums = new HashMap<>();
        for (int row : MODEL.rowsOf(cover)) {
            K key = keyOf.apply(row);
            if (key != null) {
                sums.merge(
                        key,
                        amounts(lanes, lane -> amount(lanes.get(lane), row)),
                        (a, b) -> amounts(lanes, lane -> a.get(lane) + b.get(lane)));
            }
        }
        return sums;
    }

    private static List<Long> amounts(Lanes lanes, IntToLongFunction amount) {
        return IntStream.range(0, lanes.size()).mapToLong(amount).boxed().toList();
    }

    private static <K> void putUnlessEmpty(Map<K, List<Long>> sums, K key, List<Long> amounts) {
        if (amounts.stream().anyMatch(amount -> amount != 0)) {
            assertThat(sums.put(key, amounts)).isNull();
        }
    }

    private int binOf(String column, int row) {
        Value cell = MODEL.cell(column, row);
        return cell == null ? Bins.MISSING : bins(column).ceiling(cell);
    }

    private Bins bins(String column) {
        return binsByColumn.computeIfAbsent(
                column, absent -> data.bins(List.of(column)).getFirst());
    }

    private static int groupOf(Axis axis, int row) {
        Value cell = MODEL.cell(axis.column(), row);
        return cell == null
                ? 0
                : (int) axis.starts().stream()
                        .filter(start -> start.compareTo(cell) <= 0)
                        .count();
    }

    /** A row's class in the tree beside another part of a key, or null if it has none. */
    private static <K> Entry<K, Integer> withClass(K key, int row) {
        int group = groupOf(TREE.classes(), row);
        return key == null || group == 0 ? null : Map.entry(key, group - 1);
    }

    @Test
    final void describesEveryTypeOfColumnWithBinsThatHoldItsValues() {
        assertThat(data.table().rows()).isEqualTo(ROWS);
        assertThat(data.table().columns()).extracting(ColumnInfo::type).containsAll(List.of(ColumnType.values()));
        for (String column : COLUMNS) {
            Map<Value, List<Long>> rows = sumBy(Cover.ALL, Lanes.ROWS, row -> MODEL.cell(column, row));
            assertThat(data.table().column(column).distinct()).isEqualTo(rows.size());
            assertThat(data.table().column(column).missing())
                    .isEqualTo(MODEL.rowsOf(select(column, Operator.IS_MISSING)).length);
            rows.forEach((value, count) -> {
                Bins.Range range = bins(column).range(bins(column).ceiling(value));
                assertThat(value).isBetween(range.low(), range.high());
                assertThat(count.getFirst()).isLessThanOrEqualTo(range.maxRowsPerValue());
            });
        }
    }

    @Test
    final void countsEveryOperatorOnEveryType() {
        List<Cover> covers = new ArrayList<>(COVERS);
        for (String column : COLUMNS) {
            Value[] some = MODEL.columns().get(column).stream()
                    .filter(Objects::nonNull)
                    .limit(3)
                    .toArray(Value[]::new);
            for (Operator operator : EnumSet.range(Operator.EQUAL, Operator.NOT_IN)) {
                covers.add(operator.takesList() ? select(column, operator, some) : select(column, operator, some[0]));
            }
            covers.add(select(column, Operator.IS_MISSING));
            covers.add(select(column, Operator.IS_NOT_MISSING));
        }
        covers.add(select("code", Operator.LIKE, Value.of("c1_%")));
        covers.add(select("town", Operator.NOT_LIKE, Value.of("%o_")));
        assertThat(data.count(covers))
                .isEqualTo(covers.stream()
                        .mapToLong(cover -> MODEL.rowsOf(cover).length)
                        .toArray());
    }

    @Test
    final void readsAValueAsOneOfItsColumnsType() {
        LocalDate day = FIRST_DAY.plusDays(12);
        Value midnight = Value.of(day.atStartOfDay());
        Value earlier = Value.of(day.minusDays(3).atTime(5, 0));
        Map<Cover, Cover> meant = new LinkedHashMap<>();
        for (Operator operator : EnumSet.range(Operator.EQUAL, Operator.NOT_IN)) {
            meant.put(select("at", operator, Value.of(day)), select("at", operator, midnight));
            meant.put(select("day", operator, midnight), select("day", operator, Value.of(day)));
            meant.put(select("day", operator, Value.of(day.toString())), select("day", operator, Value.of(day)));
            meant.put(select("whole", operator, Value.of("9")), select("whole", operator, Value.of(9)));
        }
        meant.put(
                select("at", Operator.AT_LEAST, Value.of(day)).semijoin(select("at", Operator.AT_LEAST, earlier)),
                select("at", Operator.AT_LEAST, midnight));
        meant.put(
                SMALL.difference(select("at", Operator.BELOW, Value.of(day))),
                SMALL.difference(select("at", Operator.BELOW, midnight)));
        meant.put(select("town", Operator.EQUAL, Value.of(10)), select("town", Operator.EQUAL, Value.of("10")));
        meant.put(select("FLAG", Operator.EQUAL, Value.of("yes")), FLAGGED);
        assertThat(data.count(List.copyOf(meant.keySet())))
                .isEqualTo(meant.values().stream()
                        .mapToLong(cover -> MODEL.rowsOf(cover).length)
                        .toArray());
    }

    @Test
    final void readsValuesByTypeInLanesAxesAndForksToo() {
        LocalDate day = FIRST_DAY.plusDays(12);
        Condition since = Condition.of("at", Operator.AT_LEAST, Value.of(day));
        long expected = MODEL.rowsOf(select("at", Operator.AT_LEAST, Value.of(day.atStartOfDay()))).length;
        Axis everyTime = new Axis("at", List.of(Value.of(FIRST_DAY)));

        Histogram byFlag = data.histograms(
                        List.of(new HistogramRequest(Cover.ALL, List.of("flag"))),
                        new Measure.Membership(Cover.select(since)))
                .getFirst()
                .getFirst();
        assertThat(byFlag.totalSum()).isEqualTo(expected);
        assertThat(data.leafHistograms(
                                new Partition(Cover.ALL, everyTime, List.of(new Partition.Fork(0, since))),
                                List.of(1),
                                List.of())
                        .getFirst()
                        .total(0))
                .isEqualTo(expected);
        CellCursor cells = data.cells(
                        new CellScan(Cover.ALL, List.of(new Axis("at", since.values())), null),
                        List.of(Grouping.of(List.of(0), Grouping.Method.ARRAY)))
                .getFirst();
        assertThat(List.of(cells.next(), cells.next())).containsOnly(true);
        assertThat(cells.count()).isEqualTo(expected);
    }

    @Test
    final void refusesAValueThatItsColumnCannotHold() {
        for (Cover cover : List.of(
                select("at", Operator.AT_LEAST, Value.of(5)),
                select("day", Operator.BELOW, Value.of(FIRST_DAY.atTime(12, 0))),
                select("whole", Operator.AT_MOST, Value.of(FIRST_DAY)),
                select("fraction", Operator.NOT_EQUAL, Value.of("many")),
                select("flag", Operator.EQUAL, Value.of("perhaps")),
                select("town", Operator.ABOVE, Value.of(9)),
                SMALL.difference(select("whole", Operator.LIKE, Value.of("1%"))))) {
            assertRefused(ErrorCode.TYPE_MISMATCH, () -> data.count(List.of(cover)));
        }
        assertRefused(ErrorCode.UNKNOWN_COLUMN, () -> data.count(List.of(select("absent", Operator.IS_MISSING))));
        assertRefused(
                ErrorCode.TYPE_MISMATCH,
                () -> data.histograms(
                        List.of(new HistogramRequest(SMALL, COLUMNS)),
                        Lanes.of(Lane.ROWS, Lane.sum("day", Value.of(0), 0))));
    }

    private static void assertRefused(ErrorCode code, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        AditException.class,
                        refusal -> assertThat(refusal.code()).isEqualTo(code));
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void histograms(Lanes lanes) {
        List<HistogramRequest> requests = COVERS.stream()
                .map(cover -> new HistogramRequest(cover, COLUMNS))
                .toList();
        List<List<Histogram>> answers = data.histograms(requests, lanes);
        for (int request = 0; request < requests.size(); request++) {
            for (String column : COLUMNS) {
                Histogram histogram = answers.get(request).get(COLUMNS.indexOf(column));
                assertThat(List.of(histogram.size(), histogram.lanes()))
                        .containsExactly(bins(column).size(), lanes.size());
                Map<Integer, List<Long>> actual = new HashMap<>();
                IntStream.range(0, histogram.size())
                        .forEach(bin ->
                                putUnlessEmpty(actual, bin, amounts(lanes, lane -> histogram.amount(lane, bin))));
                assertThat(actual)
                        .as(column + " in " + COVERS.get(request))
                        .isEqualTo(sumBy(COVERS.get(request), lanes, row -> binOf(column, row)));
            }
        }
    }

    /** The second call finds the covers' conditions cached. */
    @ParameterizedTest
    @MethodSource("lanes")
    final void laneTotals(Lanes lanes) {
        for (int call = 0; call < 2; call++) {
            List<long[]> answers = data.laneTotals(COVERS, lanes);
            for (int cover = 0; cover < COVERS.size(); cover++) {
                long[] totals = answers.get(cover);
                Map<Integer, List<Long>> actual = new HashMap<>();
                putUnlessEmpty(actual, 0, amounts(lanes, lane -> totals[lane]));
                assertThat(actual).as("%s", COVERS.get(cover)).isEqualTo(sumBy(COVERS.get(cover), lanes, row -> 0));
            }
        }
    }

    @Test
    final void aMeasureIsLaneOne() {
        List<HistogramRequest> request = List.of(new HistogramRequest(LATE, List.of("town")));
        for (Measure measure :
                List.of(Measure.NONE, new Measure.Membership(SMALL), new Measure.Sum("whole", Value.of(-20), 4))) {
            Histogram histogram = data.histograms(request, measure).getFirst().getFirst();
            List<Long> expected =
                    sumBy(LATE, Lanes.of(measure), row -> binOf("town", row)).get(1);
            assertThat(histogram.count(1)).isEqualTo(expected.getFirst());
            assertThat(histogram.sum(1)).isEqualTo(expected.size() > 1 ? expected.getLast() : 0);
        }
    }

    /** The first, a middle and the last bin of values. */
    private IntStream someBins(String column) {
        return IntStream.of(1, bins(column).size() / 2, bins(column).size() - 1);
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void valuesInsideBins(Lanes lanes) {
        List<BinRequest> requests = COVERS.stream()
                .flatMap(cover -> COLUMNS.stream()
                        .flatMap(column -> someBins(column).mapToObj(bin -> new BinRequest(cover, column, bin))))
                .toList();
        Map<Integer, ValueCounts> answers = new ConcurrentHashMap<>();
        data.values(
                requests,
                lanes,
                (values, index) -> assertThat(answers.put(index, values)).isNull());
        assertThat(answers).hasSameSizeAs(requests);
        answers.forEach((index, values) -> {
            BinRequest request = requests.get(index);
            Map<Value, List<Long>> expected = new TreeMap<>(
                    sumBy(request.cover(), lanes, row -> valueInBin(request.column(), request.bin(), row)));
            assertThat(IntStream.range(0, values.size())
                            .mapToObj(at -> Map.entry(
                                    values.value(at),
                                    amounts(lanes, lane -> values.histogram().amount(lane, at)))))
                    .as(request.toString())
                    .containsExactlyElementsOf(expected.entrySet());
        });
    }

    private Value valueInBin(String column, int bin, int row) {
        return binOf(column, row) == bin ? MODEL.cell(column, row) : null;
    }

    @Test
    final void totals() {
        for (String column : List.of("whole", "fraction")) {
            List<Totals> answers = data.totals(COVERS, column);
            for (int i = 0; i < COVERS.size(); i++) {
                List<Value.Numeric> numbers = numbersOf(COVERS.get(i), column, row -> true);
                Totals totals = answers.get(i);
                assertThat(totals.count()).isEqualTo(numbers.size());
                assertThat(totals.sum()).isEqualByComparingTo(sumOf(numbers));
                assertThat(totals.min()).isEqualTo(numbers.isEmpty() ? null : numbers.getFirst());
                assertThat(totals.max()).isEqualTo(numbers.isEmpty() ? null : numbers.getLast());
            }
        }
    }

    private static List<Value.Numeric> numbersOf(Cover cover, String column, IntPredicate wanted) {
        return Arrays.stream(MODEL.rowsOf(cover))
                .filter(wanted)
                .mapToObj(row -> (Value.Numeric) MODEL.cell(column, row))
                .filter(Objects::nonNull)
                .sorted()
                .toList();
    }

    private static BigDecimal sumOf(List<Value.Numeric> numbers) {
        return numbers.stream().map(Value.Numeric::toBigDecimal).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void cellsByEveryMethod(Lanes lanes) {
        List<Axis> axes = COLUMNS.stream()
                .map(column -> new Axis(
                        column,
                        MODEL.columns().get(column).stream()
                                .filter(Objects::nonNull)
                                .distinct()
                                .limit(3)
                                .sorted()
                                .toList()))
                .toList();
        List<Grouping> groupings = Stream.of(Grouping.Method.values())
                .flatMap(method -> Stream.of(
                                List.of(0, 6), List.of(1, 2, 3), List.of(4, 5), List.of(4, 6), List.of(5, 6))
                        .map(positions -> Grouping.of(positions, method)))
                .toList();
        String measure = lanes.size() % 2 == 0 ? "fraction" : null;
        for (CellScan scan : List.of(new CellScan(LATE, axes, measure), new CellScan(Cover.ALL, axes, null))) {
            Map<Integer, CellCursor> answers = new ConcurrentHashMap<>();
            data.cells(scan, groupings, lanes, (cells, index) -> answers.put(index, cells));
            assertThat(answers).hasSameSizeAs(groupings);
            answers.forEach(
                    (index, cells) -> assertCells(scan, groupings.get(index).axes(), lanes, cells));
            List<CellCursor> byCell = data.cells(scan, groupings);
            List<CellCursor> byRun = data.cells(scan, groupings);
            for (int i = 0; i < groupings.size(); i++) {
                assertSameCells(
                        byRun.get(i), byCell.get(i), groupings.get(i).axes().size());
            }
        }
    }

    private static void assertSameCells(CellCursor byRun, CellCursor byCell, int axes) {
        for (int length = byRun.nextRun(); length > 0; length = byRun.nextRun()) {
            for (int offset = 0; offset < length; offset++) {
                if (byRun.countInRun(offset) > 0) {
                    assertThat(byCell.next()).isTrue();
                    assertThat(byRun.countInRun(offset)).isEqualTo(byCell.count());
                    for (int position = 0; position < axes; position++) {
                        assertThat(byRun.group(position) + (position == axes - 1 ? offset : 0))
                                .isEqualTo(byCell.group(position));
                    }
                }
            }
        }
        assertThat(byCell.next()).isFalse();
    }

    private static void assertCells(CellScan scan, List<Integer> positions, Lanes lanes, CellCursor cells) {
        List<List<Integer>> keys = IntStream.range(0, ROWS)
                .mapToObj(row -> positions.stream()
                        .map(axis -> groupOf(scan.axes().get(axis), row))
                        .toList())
                .toList();
        Map<List<Integer>, List<Long>> actual = new HashMap<>();
        while (cells.next()) {
            List<Integer> key =
                    IntStream.range(0, positions.size()).mapToObj(cells::group).toList();
            putUnlessEmpty(actual, key, amounts(lanes, cells::amount));
            if (scan.measure() != null && actual.size() < 4) {
                List<Value.Numeric> numbers = numbersOf(
                        scan.rows(), scan.measure(), row -> keys.get(row).equals(key));
                assertThat(
                                cells.summary() == null
                                        ? BigDecimal.ZERO
                                        : cells.summary().sum())
                        .isEqualByComparingTo(sumOf(numbers));
            }
        }
        assertThat(actual).isEqualTo(sumBy(scan.rows(), lanes, keys::get));
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void leafHistograms(Lanes lanes) {
        List<LeafHistograms> answers = data.leafHistograms(TREE, LEAVES, COLUMNS, lanes);
        for (int i = 0; i < LEAVES.size(); i++) {
            LeafHistograms leaf = answers.get(i);
            Map<Entry<Integer, Integer>, List<Long>> totals = sumBy(LEAF_ROWS.get(i), lanes, row -> withClass(0, row));
            assertThat(totals)
                    .hasSize(2)
                    .allSatisfy((key, expected) -> assertThat(
                                    amounts(lanes, lane -> leaf.totalAmount(lane, key.getValue())))
                            .isEqualTo(expected));
            for (String column : COLUMNS) {
                assertThat(cellsOf(leaf, COLUMNS.indexOf(column), lanes))
                        .isEqualTo(sumBy(LEAF_ROWS.get(i), lanes, row -> withClass(binOf(column, row), row)));
            }
        }
        LeafHistograms parent = data.leafHistograms(
                        new Partition(TREE.rows(), TREE.classes(), TREE.forks().subList(0, 1)),
                        List.of(2),
                        COLUMNS,
                        lanes)
                .getFirst();
        assertThat(cellsOf(parent.minus(answers.get(1)), 1, lanes)).isEqualTo(cellsOf(answers.get(2), 1, lanes));
    }

    private static Map<Entry<Integer, Integer>, List<Long>> cellsOf(LeafHistograms leaf, int column, Lanes lanes) {
        Map<Entry<Integer, Integer>, List<Long>> cells = new HashMap<>();
        IntStream.range(0, leaf.bins(column))
                .forEach(bin -> IntStream.range(0, leaf.classes())
                        .forEach(label -> putUnlessEmpty(
                                cells,
                                Map.entry(bin, label),
                                amounts(lanes, lane -> leaf.amount(lane, column, bin, label)))));
        return cells;
    }

    /** Where slices start is not fixed, so each value's slice is found from the counts of all rows, in ascending order. */
    @ParameterizedTest
    @MethodSource("lanes")
    final void leafSlicesCutEachBinIntoAscendingRanges(Lanes lanes) {
        List<String> columns = List.of("fraction", "at", "day", "code");
        Partition root = new Partition(TREE.rows(), TREE.classes(), List.of());
        LeafHistograms all = data.leafSlices(root, List.of(0), columns).getFirst();
        LeafHistograms leaf = data.leafSlices(TREE, List.of(1), columns, lanes).getFirst();
        for (String column : columns) {
            int position = columns.indexOf(column);
            Iterator<Value> ascending = Arrays.stream(MODEL.rowsOf(TREE.rows()))
                    .filter(row -> groupOf(TREE.classes(), row) > 0)
                    .mapToObj(row -> MODEL.cell(column, row))
                    .sorted(Comparator.nullsFirst(Comparator.<Value>naturalOrder()))
                    .iterator();
            Map<Value, Integer> slices = new HashMap<>();
            for (int slice = 0; slice < all.bins(position); slice++) {
                for (long left = all.count(position, slice, 0) + all.count(position, slice, 1); left > 0; left--) {
                    Value value = ascending.next();
                    assertThat(slice / Bins.SLICES)
                            .isEqualTo(
                                    value == null ? Bins.MISSING : bins(column).ceiling(value));
                    assertThat(slices.put(value, slice)).isIn(null, slice);
                }
            }
            assertThat(cellsOf(leaf, position, lanes))
                    .isEqualTo(sumBy(
                            LEAF_ROWS.getFirst(), lanes, row -> withClass(slices.get(MODEL.cell(column, row)), row)));
            if (!column.equals("code")) {
                assertThat(slices.values()).as("slices of " + column).anyMatch(slice -> slice % Bins.SLICES > 0);
            }
        }
    }

    @Test
    final void leafValuesOfSomeSlicesAreThoseOrTheWholeBin() {
        for (String column : List.of("fraction", "at", "day")) {
            LeafHistograms slices =
                    data.leafSlices(TREE, List.of(1), List.of(column)).getFirst();
            List<LeafBin> requests = IntStream.range(1, bins(column).size())
                    .mapToObj(bin -> new LeafBin(1, column, bin, bin % 8, bin % 8 + bin % 9))
                    .toList();
            Map<Integer, List<Value>> some = valuesOfRows(requests);
            Map<Integer, List<Value>> whole = valuesOfRows(requests.stream()
                    .map(request -> new LeafBin(1, column, request.bin()))
                    .toList());
            for (int i = 0; i < requests.size(); i++) {
                LeafBin request = requests.get(i);
                int[] starts = new int[Bins.SLICES + 1];
                for (int slice = 0, at = request.bin() * Bins.SLICES; slice < Bins.SLICES; slice++, at++) {
                    starts[slice + 1] = starts[slice] + (int) (slices.count(0, at, 0) + slices.count(0, at, 1));
                }
                assertThat(some.get(i))
                        .as(request.toString())
                        .isIn(
                                whole.get(i),
                                whole.get(i).subList(starts[request.firstSlice()], starts[request.lastSlice() + 1]));
            }
        }
    }

    /** For each request, its values in order, each as often as it has rows. */
    private Map<Integer, List<Value>> valuesOfRows(List<LeafBin> requests) {
        Map<Integer, List<Value>> answers = new ConcurrentHashMap<>();
        data.leafValues(TREE, requests, (values, index) -> {
            List<Value> listed = new ArrayList<>();
            for (int at = 0; at < values.size(); at++) {
                for (int entry = values.firstEntry(at); entry < values.firstEntry(at + 1); entry++) {
                    listed.addAll(Collections.nCopies((int) values.count(entry), values.value(at)));
                }
            }
            answers.put(index, listed);
        });
        return answers;
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void leafValues(Lanes lanes) {
        List<LeafBin> requests = LEAVES.stream()
                .flatMap(leaf -> COLUMNS.stream()
                        .flatMap(column -> someBins(column).mapToObj(bin -> new LeafBin(leaf, column, bin))))
                .toList();
        Map<Integer, LeafValues> answers = new ConcurrentHashMap<>();
        data.leafValues(TREE, requests, lanes, (values, index) -> answers.put(index, values));
        assertThat(answers).hasSameSizeAs(requests);
        answers.forEach((index, values) -> {
            LeafBin request = requests.get(index);
            Map<Entry<Value, Integer>, List<Long>> actual = new HashMap<>();
            IntStream.range(0, values.size())
                    .forEach(at -> IntStream.range(values.firstEntry(at), values.firstEntry(at + 1))
                            .forEach(entry -> putUnlessEmpty(
                                    actual,
                                    Map.entry(values.value(at), values.label(entry)),
                                    amounts(lanes, lane -> values.amount(lane, entry)))));
            assertThat(IntStream.range(0, values.size()).mapToObj(values::value).toList())
                    .isSorted();
            assertThat(actual)
                    .as(request.toString())
                    .isEqualTo(sumBy(
                            LEAF_ROWS.get(LEAVES.indexOf(request.leaf())),
                            lanes,
                            row -> withClass(valueInBin(request.column(), request.bin(), row), row)));
        });
    }
}
