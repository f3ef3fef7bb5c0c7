package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The cells of groupings. */
abstract class CellContract extends ContractTable {
    CellContract(Primitives data) {
        super(data);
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
}
