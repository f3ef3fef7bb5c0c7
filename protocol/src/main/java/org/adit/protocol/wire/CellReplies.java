package org.adit.protocol.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** The cells of groupings as a result, and back. */
public final class CellReplies {
    private CellReplies() {}

    public static Result of(List<Grouping> groupings, List<CellCursor> answers, Lanes lanes) {
        return PrimitiveReplies.withFields(
                        lanes, List.of("request", "groups", "count", "values", "sum", "min", "max"), "sums")
                .build(Rows.flatMap(IntStream.range(0, answers.size()).boxed().toList(), request -> {
                    CellCursor cells = answers.get(request);
                    int axes = groupings.get(request).axes().size();
                    return Rows.whileTrue(cells::next, () -> rowOf(request, cells, axes, lanes));
                }));
    }

    private static List<@Nullable Object> rowOf(int request, CellCursor cell, int axes, Lanes lanes) {
        List<@Nullable Object> row =
                new ArrayList<>(Rows.of(request, PrimitiveReplies.spell(axes, cell::group), cell.count()));
        CellCursor.Summary summary = cell.summary();
        row.addAll(
                summary == null
                        ? Rows.of(0, null, null, null)
                        : Rows.of(summary.count(), summary.sum().toString(), summary.min(), summary.max()));
        if (lanes.size() > 1) {
            row.add(PrimitiveReplies.spellAdded(lanes.size(), 1, (lane, only) -> cell.amount(lane)));
        }
        return row;
    }

    public static List<CellCursor> toCursors(Result result, int requests, Lanes lanes) {
        return PrimitiveReplies.byRequest(result, requests, row -> cell(row, lanes)).stream()
                .<CellCursor>map(Listed::new)
                .toList();
    }

    private static Cell cell(Row row, Lanes lanes) {
        return new Cell(
                Arrays.stream(PrimitiveReplies.numbers(row.text(1)))
                        .mapToObj(Math::toIntExact)
                        .toList(),
                Stream.concat(
                                Stream.of(row.integer(2)),
                                Stream.of(PrimitiveReplies.added(lanes.added().isEmpty() ? "" : row.text(7), lanes, 1))
                                        .map(lane -> lane[0]))
                        .toList(),
                row.integer(3) == 0
                        ? null
                        : new CellCursor.Summary(
                                row.integer(3),
                                Fields.decimal(row.text(4)),
                                row.get(5, Value.Numeric.class),
                                row.get(6, Value.Numeric.class)));
    }

    private record Cell(List<Integer> groups, List<Long> amounts, CellCursor.@Nullable Summary summary) {}

    private static final class Listed implements CellCursor {
        private final List<Cell> cells;
        private int position = -1;

        Listed(List<Cell> cells) {
            this.cells = cells;
        }

        @Override
        public boolean next() {
            return ++position < cells.size();
        }

        @Override
        public int group(int axis) {
            return cells.get(position).groups().get(axis);
        }

        @Override
        public long count() {
            return amount(0);
        }

        @Override
        public long amount(int lane) {
            return cells.get(position).amounts().get(lane);
        }

        @Override
        public @Nullable Summary summary() {
            return cells.get(position).summary();
        }
    }
}
