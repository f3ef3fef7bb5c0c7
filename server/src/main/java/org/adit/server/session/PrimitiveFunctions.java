package org.adit.server.session;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.PrimitiveReplies;
import org.adit.server.engine.Engine;
import org.jspecify.annotations.Nullable;

/** {@link Primitives} as functions, for a miner on the client's side. A cover is a condition in a string. */
final class PrimitiveFunctions {
    /** Bins answered at a time, so that the reply streams. */
    private static final int BINS_PER_FETCH = 512;

    static final List<Definition> FUNCTIONS = List.of(
            new Definition(
                    "schema",
                    "table",
                    1,
                    1,
                    "A table's columns and version.",
                    call -> new Operand.Listed(
                            PrimitiveReplies.ofTable(call.selection(0).table().info()))),
            define(
                    "bins",
                    "[columns]",
                    "The ranges of values that each column's histograms count.",
                    PrimitiveFunctions::bins),
            define("counts", "[covers]", "The rows in each cover.", PrimitiveFunctions::counts),
            define(
                    "histograms",
                    "[[cover, [columns]], ...], measure or [lanes]",
                    "Counts and sums by bin.",
                    PrimitiveFunctions::histograms),
            define(
                    "values",
                    "[[cover, column, bin], ...], measure or [lanes]",
                    "The exact values inside bins.",
                    PrimitiveFunctions::values),
            define(
                    "totals",
                    "[covers], column",
                    "Count, range, sum and deviation in each cover.",
                    PrimitiveFunctions::totals),
            new Definition(
                    "work",
                    "",
                    0,
                    0,
                    "What this connection's primitives have scanned and reused.",
                    call -> new Operand.Listed(
                            PrimitiveReplies.ofWork(call.evaluation().session.work()))));

    private final Invocation call;
    private final Operand.Selection rows;
    private final List<?> requests;
    private final Map<String, Cover> covers = new HashMap<>();

    private PrimitiveFunctions(Invocation call) {
        this.call = call;
        this.rows = call.selection(0);
        this.requests = call.list(call.value(1));
    }

    private static Definition define(
            String name, String parameters, String purpose, Function<PrimitiveFunctions, Result> body) {
        int count = parameters.contains("], ") ? 3 : 2;
        return new Definition(
                name,
                "table, " + parameters,
                count,
                count,
                purpose,
                call -> new Operand.Listed(body.apply(new PrimitiveFunctions(call))));
    }

    private <T> T ask(Function<Engine, T> question) {
        return call.evaluation().withEngine(rows, question);
    }

    private Result bins() {
        return PrimitiveReplies.ofBins(ask(engine -> engine.bins(columns(requests))));
    }

    private Result counts() {
        Result.Builder result = Result.builder().field("count", Field.Style.COUNT);
        long[] counts =
                ask(engine -> engine.count(requests.stream().map(this::cover).toList()));
        Arrays.stream(counts).forEach(count -> result.row(count));
        return result.build();
    }

    private Result histograms() {
        Lanes lanes = new LaneArguments(call, this::cover).read(2);
        List<HistogramRequest> parsed = requests.stream()
                .map(request -> call.list(request, 2))
                .map(request -> new HistogramRequest(cover(request.get(0)), columns(call.list(request.get(1)))))
                .toList();
        return PrimitiveReplies.ofHistograms(ask(engine -> engine.histograms(parsed, lanes)));
    }

    private Result values() {
        Lanes lanes = new LaneArguments(call, this::cover).read(2);
        List<BinRequest> parsed = requests.stream()
                .map(request -> binRequest(call.list(request, 3)))
                .toList();
        return PrimitiveReplies.ofValues(PrimitiveFunctions.<BinRequest, ValueCounts>inPortions(
                parsed,
                (portion, receiver) -> ask(engine -> {
                    engine.values(portion, lanes, receiver);
                    return portion;
                })));
    }

    /** The answers with the positions of their requests, fetched as they are read. */
    static <R, A> Iterable<Map.Entry<Integer, A>> inPortions(
            List<R> requests, BiConsumer<List<R>, ObjIntConsumer<A>> fetch) {
        List<Integer> starts = IntStream.iterate(0, start -> start < requests.size(), start -> start + BINS_PER_FETCH)
                .boxed()
                .toList();
        return Rows.flatMap(starts, start -> {
            Map<Integer, A> answers = new ConcurrentHashMap<>();
            fetch.accept(
                    requests.subList(start, Math.min(requests.size(), start + BINS_PER_FETCH)),
                    (answer, index) -> answers.put(start + index, answer));
            return answers.entrySet();
        });
    }

    private BinRequest binRequest(List<?> parts) {
        return new BinRequest(cover(parts.get(0)), call.text(parts.get(1)), (int)
                Math.min(Integer.MAX_VALUE, call.natural(parts.get(2))));
    }

    private Result totals() {
        String column = call.text(2);
        return PrimitiveReplies.ofTotals(
                ask(engine -> engine.totals(requests.stream().map(this::cover).toList(), column)));
    }

    private List<String> columns(List<?> names) {
        return names.stream().map(call::text).toList();
    }

    private Cover cover(@Nullable Object text) {
        return covers.computeIfAbsent(
                call.text(text),
                condition -> rows.cover()
                        .semijoin(ConditionParser.parse(condition, rows.table().info())));
    }
}
