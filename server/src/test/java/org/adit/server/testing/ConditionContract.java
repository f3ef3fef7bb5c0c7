package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.junit.jupiter.api.Test;

/** How columns are described, and how conditions read their values. */
abstract class ConditionContract extends ContractTable {
    ConditionContract(Primitives data) {
        super(data);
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
}
