package org.adit.server.session;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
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
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.runtime.Batches;
import org.jspecify.annotations.Nullable;

/** The column algebra of Holsheimer and Kersten. Where rows are combined, the result has the first one's column. */
final class Algebra {
    /** Bins whose exact values are fetched at a time, so that a histogram of many values streams. */
    private static final int BINS_PER_FETCH = 8;

    static final List<Definition> FUNCTIONS = List.of(
            new Definition(
                    "table",
                    "name",
                    1,
                    1,
                    "A stored table, for a name that needs quotes.",
                    call -> call.evaluation().table(call.text(0))),
            new Definition(
                    "select",
                    "column, value or [values] or nil or low, high",
                    2,
                    3,
                    "The rows with a value, one of several, none, or one in a range; nil leaves an end open.",
                    Algebra::select),
            new Definition("where", "rows, \"condition\"", 2, 2, "The rows that meet a condition.", Algebra::where),
            new Definition(
                    "semijoin",
                    "rows, others",
                    2,
                    2,
                    "The rows that are among the others too.",
                    call -> combine(call, Cover::semijoin)),
            new Definition(
                    "union",
                    "rows, others",
                    2,
                    2,
                    "The rows of either.",
                    call -> combine(call, (a, b) -> Cover.union(List.of(a, b)))),
            new Definition(
                    "difference",
                    "rows, others",
                    2,
                    2,
                    "The rows that are not among the others.",
                    call -> combine(call, Cover::difference)),
            new Definition("count", "rows", 1, 1, "The number of rows.", Algebra::count),
            new Definition("sum", "column", 1, 1, "The sum of the numbers.", Algebra::sum),
            new Definition("min", "column", 1, 1, "The lowest value.", call -> extreme(call, true)),
            new Definition("max", "column", 1, 1, "The highest value.", call -> extreme(call, false)),
            new Definition(
                    "histogram",
                    "column",
                    1,
                    1,
                    "The number of rows of each value, ascending, with missing values last.",
                    Algebra::histogram),
            new Definition("slice", "rows, skipped, count", 3, 3, "Some of the rows, in table order.", Algebra::slice));

    private Algebra() {}

    private static Operand select(Invocation call) {
        Operand.Selection rows = call.selection(0);
        ColumnInfo column = rows.columnInfo("select");
        Function<@Nullable Object, Value> typed = value -> column.parse(call.text(value));
        Object first = call.value(1);
        Cover cover = rows.cover();
        if (call.size() == 3) {
            Object last = call.value(2);
            cover = first == null
                    ? cover
                    : cover.and(Condition.of(column.name(), Operator.AT_LEAST, typed.apply(first)));
            cover = last == null ? cover : cover.and(Condition.of(column.name(), Operator.AT_MOST, typed.apply(last)));
            return rows.with(
                    first == null && last == null
                            ? cover.and(Condition.of(column.name(), Operator.IS_NOT_MISSING))
                            : cover);
        }
        if (first instanceof List<?> values) {
            return rows.with(
                    values.isEmpty()
                            ? cover.difference(Cover.ALL)
                            : cover.and(new Condition(
                                    column.name(),
                                    Operator.IN,
                                    values.stream().map(typed).toList())));
        }
        return rows.with(cover.and(
                first == null
                        ? Condition.of(column.name(), Operator.IS_MISSING)
                        : Condition.of(column.name(), Operator.EQUAL, typed.apply(first))));
    }

    private static Operand where(Invocation call) {
        Operand.Selection rows = call.selection(0);
        return rows.with(rows.cover()
                .semijoin(ConditionParser.parse(call.text(1), rows.table().info())));
    }

    private static Operand combine(Invocation call, BiFunction<Cover, Cover, Cover> operation) {
        Operand.Selection rows = call.selection(0);
        Operand.Selection others = call.selection(1);
        TableInfo mine = rows.table().info();
        TableInfo theirs = others.table().info();
        if (!mine.version().equals(theirs.version())) {
            throw new AditException(
                    ErrorCode.VERSION_MISMATCH,
                    mine.name().equals(theirs.name())
                            ? mine.name() + " changed between the two results; select the older one again"
                            : "rows of " + mine.name() + " and of " + theirs.name()
                                    + " cannot be combined; take both from one table");
        }
        return rows.with(operation.apply(rows.cover(), others.cover()));
    }

    private static Operand count(Invocation call) {
        Operand operand = call.operand(0);
        if (operand instanceof Operand.Selection rows) {
            return Operand.Listed.of(
                    "count", call.evaluation().withEngine(rows, engine -> engine.count(List.of(rows.cover()))[0]));
        }
        long count = 0;
        for (Iterator<?> rows = call.evaluation().rowsOf(operand, 0).rows().iterator(); rows.hasNext(); rows.next()) {
            call.evaluation().context.workers().cancellation().check();
            count++;
        }
        return Operand.Listed.of("count", count);
    }

    private static Operand sum(Invocation call) {
        Operand.Selection rows = call.selection(0);
        String column = rows.columnInfo("sum").name();
        BigDecimal sum = call.evaluation()
                .withEngine(rows, engine -> engine.totals(List.of(rows.cover()), column))
                .getFirst()
                .sum();
        if (sum.stripTrailingZeros().scale() > 0 && Double.isFinite(sum.doubleValue())) {
            return Operand.Listed.of("sum", Value.of(sum.doubleValue()));
        }
        // Past 64 bits only text keeps every digit.
        BigInteger whole = sum.toBigInteger();
        return Operand.Listed.of("sum", whole.bitLength() < Long.SIZE ? Value.of(whole.longValue()) : whole.toString());
    }

    private static Operand extreme(Invocation call, boolean lowest) {
        Binned binned = new Binned(call);
        List<Integer> occupied = binned.occupied();
        List<List<@Nullable Object>> values = occupied.isEmpty()
                ? List.of()
                : binned.values(List.of(lowest ? occupied.getFirst() : occupied.getLast()));
        return Operand.Listed.of(
                call.call().function(),
                values.isEmpty() ? null : (lowest ? values.getFirst() : values.getLast()).getFirst());
    }

    private static Operand histogram(Invocation call) {
        Binned binned = new Binned(call);
        List<List<Integer>> parts = new ArrayList<>(Batches.of(binned.occupied(), BINS_PER_FETCH));
        if (binned.histogram.count(Bins.MISSING) > 0) {
            parts.add(List.of(Bins.MISSING));
        }
        return new Operand.Listed(Result.builder()
                .field("value", Field.Style.VALUE)
                .field("count", Field.Style.COUNT)
                .build(Rows.flatMap(parts, binned::values)));
    }

    private static Operand slice(Invocation call) {
        Result rest = call.evaluation().rowsOf(call.operand(0), call.natural(call.value(1)));
        return new Operand.Listed(rest.withRows(Rows.slice(rest.rows(), 0, call.natural(call.value(2)))));
    }

    /** The histogram of a call's column, from which exact values are fetched as they are needed. */
    private static final class Binned {
        private final Evaluation evaluation;
        private final Operand.Selection rows;
        private final String column;
        private final Bins bins;
        private final Histogram histogram;

        Binned(Invocation call) {
            evaluation = call.evaluation();
            rows = call.selection(0);
            column = rows.columnInfo(call.call().function()).name();
            bins = evaluation
                    .withEngine(rows, engine -> engine.bins(List.of(column)))
                    .getFirst();
            histogram = evaluation
                    .withEngine(
                            rows,
                            engine -> engine.histograms(
                                    List.of(new HistogramRequest(rows.cover(), List.of(column))), Measure.NONE))
                    .getFirst()
                    .getFirst();
        }

        List<Integer> occupied() {
            return IntStream.range(1, bins.size())
                    .filter(bin -> histogram.count(bin) > 0)
                    .boxed()
                    .toList();
        }

        /** Each value of these bins with its count, ascending. */
        List<List<@Nullable Object>> values(List<Integer> wanted) {
            List<BinRequest> requests = wanted.stream()
                    .filter(bin -> bin != Bins.MISSING && !bins.range(bin).isSingleValue())
                    .map(bin -> new BinRequest(rows.cover(), column, bin))
                    .toList();
            Map<Integer, ValueCounts> opened = new ConcurrentHashMap<>();
            if (!requests.isEmpty()) {
                evaluation.withEngine(rows, engine -> {
                    engine.values(
                            requests,
                            Measure.NONE,
                            (values, request) ->
                                    opened.put(requests.get(request).bin(), values));
                    return opened;
                });
            }
            List<List<@Nullable Object>> listed = new ArrayList<>();
            for (int bin : wanted) {
                ValueCounts values = opened.get(bin);
                if (values == null) {
                    listed.add(
                            Rows.of(bin == Bins.MISSING ? null : bins.range(bin).low(), histogram.count(bin)));
                }
                for (int i = 0; values != null && i < values.size(); i++) {
                    listed.add(Rows.of(values.value(i), values.histogram().count(i)));
                }
            }
            return listed;
        }
    }
}
