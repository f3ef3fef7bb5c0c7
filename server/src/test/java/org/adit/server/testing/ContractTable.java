package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.wire.TimeText;

/** The table of {@link PrimitivesContract}, and the loops over its rows that give the expected answers. */
abstract class ContractTable {
    static final int ROWS = 2400;
    static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
    static final List<String> COLUMNS = List.of("whole", "fraction", "town", "code", "day", "at", "flag", "clock");
    static final Model MODEL = model();

    static final Cover FLAGGED = select("flag", Operator.EQUAL, Value.of("true"));
    static final Cover LATE =
            select("at", Operator.ABOVE, Value.of(FIRST_DAY.plusDays(9).atTime(7, 30)));
    static final Cover SMALL = select("fraction", Operator.AT_MOST, Value.of(3.25));
    static final Cover SOUTH = select("town", Operator.IN, Value.of("o'hare"), Value.of("Zoë"));
    static final List<Cover> COVERS = List.of(
            Cover.ALL,
            LATE,
            LATE.semijoin(FLAGGED),
            Cover.union(List.of(SMALL, SOUTH)).difference(FLAGGED),
            SMALL.difference(SMALL));

    final Primitives data;
    private final Map<String, Bins> binsByColumn = new HashMap<>();

    ContractTable(Primitives data) {
        this.data = data;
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

    static Cover select(String column, Operator operator, Value... values) {
        return Cover.select(Condition.of(column, operator, values));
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
    static <K> Map<K, List<Long>> sumBy(Cover cover, Lanes lanes, IntFunction<K> keyOf) {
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

    static List<Long> amounts(Lanes lanes, IntToLongFunction amount) {
        return IntStream.range(0, lanes.size()).mapToLong(amount).boxed().toList();
    }

    static <K> void putUnlessEmpty(Map<K, List<Long>> sums, K key, List<Long> amounts) {
        if (amounts.stream().anyMatch(amount -> amount != 0)) {
            assertThat(sums.put(key, amounts)).isNull();
        }
    }

    int binOf(String column, int row) {
        Value cell = MODEL.cell(column, row);
        return cell == null ? Bins.MISSING : bins(column).ceiling(cell);
    }

    Bins bins(String column) {
        return binsByColumn.computeIfAbsent(
                column, absent -> data.bins(List.of(column)).getFirst());
    }

    static int groupOf(Axis axis, int row) {
        Value cell = MODEL.cell(axis.column(), row);
        return cell == null
                ? 0
                : (int) axis.starts().stream()
                        .filter(start -> start.compareTo(cell) <= 0)
                        .count();
    }

    /** The first, a middle and the last bin of values. */
    IntStream someBins(String column) {
        return IntStream.of(1, bins(column).size() / 2, bins(column).size() - 1);
    }

    Value valueInBin(String column, int bin, int row) {
        return binOf(column, row) == bin ? MODEL.cell(column, row) : null;
    }

    static List<Value.Numeric> numbersOf(Cover cover, String column, IntPredicate wanted) {
        return Arrays.stream(MODEL.rowsOf(cover))
                .filter(wanted)
                .mapToObj(row -> (Value.Numeric) MODEL.cell(column, row))
                .filter(Objects::nonNull)
                .sorted()
                .toList();
    }

    static BigDecimal sumOf(List<Value.Numeric> numbers) {
        return numbers.stream().map(Value.Numeric::toBigDecimal).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
