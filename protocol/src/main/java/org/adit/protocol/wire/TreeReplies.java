package org.adit.protocol.wire;

import static org.adit.protocol.wire.PrimitiveReplies.added;
import static org.adit.protocol.wire.PrimitiveReplies.spell;
import static org.adit.protocol.wire.PrimitiveReplies.spellAdded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** The answers for the leaves of a partition as results, and back. */
public final class TreeReplies {
    private TreeReplies() {}

    public static Result ofHistograms(List<LeafHistograms> leaves, Lanes lanes) {
        return PrimitiveReplies.withFields(lanes, List.of("totals", "columns"), "total_sums", "column_sums")
                .build(Rows.map(leaves, TreeReplies::rowOf));
    }

    private static List<@Nullable Object> rowOf(LeafHistograms leaf) {
        int classes = leaf.classes();
        List<@Nullable Object> row = new ArrayList<>();
        row.add(spell(classes, leaf::total));
        row.add(byColumn(
                leaf,
                column -> spell(
                        leaf.bins(column) * classes, cell -> leaf.count(column, cell / classes, cell % classes))));
        if (leaf.lanes() > 1) {
            row.add(spellAdded(leaf.lanes(), classes, leaf::totalAmount));
            row.add(byColumn(
                    leaf,
                    column -> spellAdded(
                            leaf.lanes(),
                            leaf.bins(column) * classes,
                            (lane, cell) -> leaf.amount(lane, column, cell / classes, cell % classes))));
        }
        return row;
    }

    private static List<String> byColumn(LeafHistograms leaf, IntFunction<String> text) {
        return IntStream.range(0, leaf.columns()).mapToObj(text).toList();
    }

    public static List<LeafHistograms> toHistograms(Result result, Lanes lanes) {
        return PrimitiveReplies.decoded(() -> result.map(row -> leafOf(row, lanes)));
    }

    private static LeafHistograms leafOf(Row row, Lanes lanes) {
        int[] totals = numbers(row.text(0));
        int[][] columns =
                row.list(1, String.class).stream().map(TreeReplies::numbers).toArray(int[][]::new);
        if (lanes.added().isEmpty()) {
            return new LeafHistograms(totals, columns);
        }
        List<String> columnSums = row.list(3, String.class);
        long[][][] byLane = new long[lanes.added().size()][columns.length][];
        for (int column = 0; column < columns.length; column++) {
            long[][] sums = added(columnSums.get(column), lanes, columns[column].length);
            for (int lane = 0; lane < sums.length; lane++) {
                byLane[lane][column] = sums[lane];
            }
        }
        return new LeafHistograms(totals, columns, added(row.text(2), lanes, totals.length), byLane);
    }

    public static Result ofValues(Iterable<Map.Entry<Integer, LeafValues>> answers, Lanes lanes) {
        return PrimitiveReplies.withFields(lanes, List.of("request", "ends", "classes", "counts", "values"), "sums")
                .build(Rows.map(answers, answer -> rowOf(answer.getKey(), answer.getValue())));
    }

    private static List<@Nullable Object> rowOf(int request, LeafValues values) {
        int entries = values.firstEntry(values.size());
        List<@Nullable Object> row = new ArrayList<>(Rows.of(
                request,
                spell(values.size(), value -> values.firstEntry(value + 1)),
                spell(entries, values::label),
                spell(entries, values::count),
                IntStream.range(0, values.size()).mapToObj(values::value).toList()));
        if (values.lanes() > 1) {
            row.add(spellAdded(values.lanes(), entries, values::amount));
        }
        return row;
    }

    public static void toValues(Result result, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        for (List<@Nullable Object> cells : result.rows()) {
            Row row = new Row(cells);
            receiver.accept(PrimitiveReplies.decoded(() -> valuesOf(row, lanes)), PrimitiveReplies.requestOf(row));
        }
    }

    private static LeafValues valuesOf(Row row, Lanes lanes) {
        int[] counts = numbers(row.text(3));
        return new LeafValues(
                numbers(row.text(1)),
                numbers(row.text(2)),
                counts,
                added(lanes.added().isEmpty() ? "" : row.text(5), lanes, counts.length),
                row.list(4, Value.class)::get);
    }

    private static int[] numbers(String text) {
        return Arrays.stream(PrimitiveReplies.numbers(text))
                .mapToInt(Math::toIntExact)
                .toArray();
    }
}
