package org.adit.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Cover;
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
import org.adit.protocol.primitives.Work;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.CellReplies;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.LanePrimitives;
import org.adit.protocol.wire.PrimitiveReplies;
import org.adit.protocol.wire.TreeReplies;
import org.jspecify.annotations.Nullable;

/** {@link Primitives} across the wire: each call is one statement, or a few if it would not fit a line. */
final class RemotePrimitives implements Snapshot, LanePrimitives {
    private final AditClient client;
    private final Temporary version;
    private final TableInfo table;

    RemotePrimitives(AditClient client, Temporary version) {
        this.client = client;
        this.version = version;
        this.table = PrimitiveReplies.toTable(client.call(Expression.call("schema", version.expression)));
    }

    @Override
    public TableInfo table() {
        return table;
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return ask("bins", columns, List.of(), PrimitiveReplies::toBins);
    }

    @Override
    public long[] count(List<Cover> covers) {
        return ask("counts", names(covers), List.of(), (result, size) -> result.map(row -> row.integer(0))).stream()
                .mapToLong(count -> count)
                .toArray();
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        List<?> spelt = requests.stream()
                .map(request -> List.of(request.cover().toString(), request.columns()))
                .toList();
        return ask(
                "histograms",
                spelt,
                List.of(spellAsMeasure(lanes)),
                (result, size) -> PrimitiveReplies.toHistograms(result, size, lanes));
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        List<?> spelt = requests.stream()
                .map(request -> List.of(request.cover().toString(), request.column(), request.bin()))
                .toList();
        AtomicInteger answered = new AtomicInteger();
        ask("values", spelt, List.of(spellAsMeasure(lanes)), (result, size) -> {
            int first = answered.getAndAdd(size);
            PrimitiveReplies.toValues(result, lanes, (values, index) -> receiver.accept(values, first + index));
            return List.of();
        });
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return ask("totals", names(covers), List.of(column), (result, size) -> PrimitiveReplies.toTotals(result));
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        String measure = scan.measure();
        List<?> subject = List.of(
                scan.rows().toString(),
                scan.axes().stream().map(RemotePrimitives::spell).toList(),
                measure == null ? Expression.NIL : measure);
        List<?> spelt = groupings.stream()
                .map(grouping -> List.of(grouping.axes(), grouping.method().name(), grouping.after(), grouping.limit()))
                .toList();
        List<CellCursor> answers = ask(
                "cells",
                List.of(subject),
                spelt,
                withLanes(lanes),
                (result, size) -> CellReplies.toCursors(result, size, lanes));
        for (int i = 0; i < answers.size(); i++) {
            receiver.accept(answers.get(i), i);
        }
    }

    @Override
    public List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return countLeaves("leaf_histograms", partition, leaves, columns, lanes);
    }

    @Override
    public List<LeafHistograms> leafSlices(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return countLeaves("leaf_slices", partition, leaves, columns, lanes);
    }

    private List<LeafHistograms> countLeaves(
            String function, Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return ask(
                function,
                List.of(spell(partition)),
                leaves,
                withLanes(lanes, columns),
                (result, size) -> TreeReplies.toHistograms(result, lanes));
    }

    @Override
    public void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        List<?> spelt = requests.stream()
                .map(request -> List.of(request.leaf(), request.column(), request.bin()))
                .toList();
        AtomicInteger answered = new AtomicInteger();
        ask("leaf_values", List.of(spell(partition)), spelt, withLanes(lanes), (result, size) -> {
            int first = answered.getAndAdd(size);
            TreeReplies.toValues(result, lanes, (values, index) -> receiver.accept(values, first + index));
            return List.of();
        });
    }

    @Override
    public Work work() {
        return PrimitiveReplies.toWork(client.call(Expression.call("work")));
    }

    private static List<String> names(List<Cover> covers) {
        return covers.stream().map(Cover::toString).toList();
    }

    /** The arguments, and then the lanes if any are added. */
    private static List<?> withLanes(Lanes lanes, Object... arguments) {
        List<Object> all = new ArrayList<>(List.of(arguments));
        if (!lanes.added().isEmpty()) {
            all.add(spell(lanes));
        }
        return all;
    }

    /** Uses the short form where there is one, which every version of the server reads. */
    private static Expression spellAsMeasure(Lanes lanes) {
        return lanes.asMeasure().map(RemotePrimitives::spell).orElseGet(() -> spell(lanes));
    }

    private static Expression spell(Lanes lanes) {
        return Expression.of(lanes.added().stream().map(RemotePrimitives::spell).toList());
    }

    private static List<?> spell(Lane lane) {
        List<?> factors = lane.factors().stream()
                .map(factor -> List.of(factor.column(), factor.origin()))
                .toList();
        return withShuffle(lane.shuffle(), lane.rows().toString(), factors, lane.scale());
    }

    private static List<?> withShuffle(Measure.@Nullable Shuffle shuffle, Object... parts) {
        List<Object> all = new ArrayList<>(List.of(parts));
        if (shuffle != null) {
            all.add(List.of(shuffle.rows().toString(), shuffle.seed()));
        }
        return all;
    }

    private static Expression spell(Measure measure) {
        if (measure instanceof Measure.Sum sum) {
            return Expression.of(withShuffle(sum.shuffle(), sum.column(), sum.origin(), sum.scale()));
        }
        return measure instanceof Measure.Membership split
                ? Expression.of(split.members().toString())
                : Expression.NIL;
    }

    private static List<?> spell(Axis axis) {
        return List.of(axis.column(), axis.starts());
    }

    private static List<?> spell(Partition partition) {
        return List.of(
                partition.rows().toString(),
                spell(partition.classes()),
                partition.forks().stream()
                        .map(fork -> List.of(fork.node(), fork.condition().toString()))
                        .toList());
    }

    private <T> List<T> ask(
            String function, List<?> requests, List<?> more, BiFunction<Result, Integer, List<T>> reader) {
        return ask(function, List.of(), requests, more, reader);
    }

    /** Calls {@code function(table, before..., requests, more...)}, halving the requests until the statement is short enough. */
    private <T> List<T> ask(
            String function,
            List<?> before,
            List<?> requests,
            List<?> more,
            BiFunction<Result, Integer, List<T>> reader) {
        List<Object> arguments = new ArrayList<>(List.of(version.expression));
        arguments.addAll(before);
        arguments.add(requests);
        arguments.addAll(more);
        String statement = Expression.call(function, arguments.toArray()).toString();
        if (requests.size() <= 1 || statement.getBytes(UTF_8).length < Limits.MAX_STATEMENT_BYTES) {
            return client.execute(statement, Reporter.SILENT, result -> reader.apply(result, requests.size()));
        }
        List<T> answers =
                new ArrayList<>(ask(function, before, requests.subList(0, requests.size() / 2), more, reader));
        answers.addAll(ask(function, before, requests.subList(requests.size() / 2, requests.size()), more, reader));
        return answers;
    }

    @Override
    public void close() {
        version.close();
    }
}
