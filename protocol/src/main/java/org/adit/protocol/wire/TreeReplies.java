package org.adit.protocol.wire;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** The answers for the leaves of a partition as results, and back. */
public final class TreeReplies {
    private TreeReplies() {}

    public static Result ofHistograms(List<LeafHistograms> leaves) {
        return PrimitiveReplies.withFields("totals", "columns")
                .build(Rows.map(
                        leaves,
                        leaf -> Rows.of(
                                PrimitiveReplies.spell(leaf.classes(), leaf::total),
                                IntStream.range(0, leaf.columns())
                                        .mapToObj(column -> PrimitiveReplies.spell(
                                                leaf.bins(column) * leaf.classes(),
                                                cell -> leaf.count(
                                                        column, cell / leaf.classes(), cell % leaf.classes())))
                                        .toList())));
    }

    public static List<LeafHistograms> toHistograms(Result result) {
        return PrimitiveReplies.decoded(() -> result.map(row -> new LeafHistograms(
                numbers(row.text(0)),
                row.list(1, String.class).stream().map(TreeReplies::numbers).toArray(int[][]::new))));
    }

    public static Result ofValues(Iterable<Map.Entry<Integer, LeafValues>> answers) {
        return PrimitiveReplies.withFields("request", "ends", "classes", "counts", "values")
                .build(Rows.map(answers, answer -> {
                    LeafValues values = answer.getValue();
                    int entries = values.firstEntry(values.size());
                    return Rows.of(
                            answer.getKey(),
                            PrimitiveReplies.spell(values.size(), value -> values.firstEntry(value + 1)),
                            PrimitiveReplies.spell(entries, values::label),
                            PrimitiveReplies.spell(entries, values::count),
                            IntStream.range(0, values.size())
                                    .mapToObj(values::value)
                                    .toList());
                }));
    }

    public static void toValues(Result result, ObjIntConsumer<LeafValues> receiver) {
        for (List<@Nullable Object> cells : result.rows()) {
            Row row = new Row(cells);
            receiver.accept(
                    PrimitiveReplies.decoded(() -> new LeafValues(
                            numbers(row.text(1)),
                            numbers(row.text(2)),
                            numbers(row.text(3)),
                            row.list(4, Value.class)::get)),
                    PrimitiveReplies.requestOf(row));
        }
    }

    private static int[] numbers(String text) {
        return Arrays.stream(PrimitiveReplies.numbers(text))
                .mapToInt(Math::toIntExact)
                .toArray();
    }
}
