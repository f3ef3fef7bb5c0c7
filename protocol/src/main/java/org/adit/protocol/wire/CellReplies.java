package org.adit.protocol.wire;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** The cells of groupings as a result, and back. */
public final class CellReplies {
    private CellReplies() {}

    public static Result of(List<Grouping> groupings, List<CellCursor> answers) {
        return PrimitiveReplies.withFields("request", "groups", "count", "values", "sum", "min", "max")
                .build(Rows.flatMap(IntStream.range(0, answers.size()).boxed().toList(), request -> {
                    CellCursor cells = answers.get(request);
                    return Rows.whileTrue(cells::next, () -> {
                        String groups = PrimitiveReplies.spell(
                                groupings.get(request).axes().size(), cells::group);
                        CellCursor.Summary summary = cells.summary();
                        return summary == null
                                ? Rows.of(request, groups, cells.count(), 0, null, null, null)
                                : Rows.of(
                                        request,
                                        groups,
                                        cells.count(),
                                        summary.count(),
                                        summary.sum().toString(),
                                        summary.min(),
                                        summary.max());
                    });
                }));
    }

    public static List<CellCursor> toCursors(Result result, int requests) {
        return PrimitiveReplies.byRequest(result, requests, CellReplies::cell).stream()
                .<CellCursor>map(Listed::new)
                .toList();
    }

    private static Cell cell(Row row) {
        return new Cell(
                Arrays.stream(PrimitiveReplies.numbers(row.text(1)))
                        .mapToObj(Math::toIntExact)
                        .toList(),
                row.integer(2),
                row.integer(3) == 0
                        ? null
                        : new CellCursor.Summary(
                                row.integer(3),
                                Fields.decimal(row.text(4)),
                                row.get(5, Value.Numeric.class),
                                row.get(6, Value.Numeric.class)));
    }

    private record Cell(List<Integer> groups, long count, CellCursor.@Nullable Summary summary) {}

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
            return cells.get(position).count();
        }

        @Override
        public @Nullable Summary summary() {
            return cells.get(position).summary();
        }
    }
}
