package org.adit.client;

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
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.PrimitiveReplies;

/** {@link Primitives} across the wire: each call is one statement, or a few if it would not fit a line. */
final class RemotePrimitives implements Snapshot {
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
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure) {
        List<?> spelt = requests.stream()
                .map(request -> List.of(request.cover().toString(), request.columns()))
                .toList();
        return ask("histograms", spelt, List.of(spell(measure)), PrimitiveReplies::toHistograms);
    }

    @Override
    public void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver) {
        List<?> spelt = requests.stream()
                .map(request -> List.of(request.cover().toString(), request.column(), request.bin()))
                .toList();
        AtomicInteger answered = new AtomicInteger();
        ask("values", spelt, List.of(spell(measure)), (result, size) -> {
            int first = answered.getAndAdd(size);
            PrimitiveReplies.toValues(result, (values, index) -> receiver.accept(values, first + index));
            return List.of();
        });
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return ask("totals", names(covers), List.of(column), (result, size) -> PrimitiveReplies.toTotals(result));
    }

    @Override
    public Work work() {
        return PrimitiveReplies.toWork(client.call(Expression.call("work")));
    }

    private static List<String> names(List<Cover> covers) {
        return covers.stream().map(Cover::toString).toList();
    }

    private static Expression spell(Measure measure) {
        if (measure instanceof Measure.Sum sum) {
            Measure.Shuffle shuffle = sum.shuffle();
            return Expression.of(
                    shuffle == null
                            ? List.of(sum.column(), sum.origin(), sum.scale())
                            : List.of(
                                    sum.column(),
                                    sum.origin(),
                                    sum.scale(),
                                    List.of(shuffle.rows().toString(), shuffle.seed())));
        }
        return measure instanceof Measure.Membership split
                ? Expression.of(split.members().toString())
                : Expression.NIL;
    }

    /** Calls {@code function(table, requests, more...)}, halving the requests until the statement is short enough. */
    private <T> List<T> ask(
            String function, List<?> requests, List<?> more, BiFunction<Result, Integer, List<T>> reader) {
        List<Object> arguments = new ArrayList<>(List.of(version.expression, requests));
        arguments.addAll(more);
        String statement = Expression.call(function, arguments.toArray()).toString();
        // A character takes up to three bytes.
        if (requests.size() <= 1 || statement.length() < Limits.MAX_STATEMENT_BYTES / 3) {
            return client.execute(statement, Reporter.SILENT, result -> reader.apply(result, requests.size()));
        }
        List<T> answers = new ArrayList<>(ask(function, requests.subList(0, requests.size() / 2), more, reader));
        answers.addAll(ask(function, requests.subList(requests.size() / 2, requests.size()), more, reader));
        return answers;
    }

    @Override
    public void close() {
        version.close();
    }
}
