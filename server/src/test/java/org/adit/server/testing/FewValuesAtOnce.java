package org.adit.server.testing;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafReader;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;

/** Makes an engine show bins as a cluster does: in runs, until their values are few enough. It notes how many it hands over. */
public final class FewValuesAtOnce implements InvocationHandler {
    private static final int PIECES = 3;

    private final Primitives engine;
    private final int limit;
    private int most;
    private long passedOver;

    private interface Part {
        void read(Histogram around, int from, int to);
    }

    /** One bin: its amounts by lane and value, and its reader. */
    private record Bin(ValueCounts values, Function<List<ValueRun>, IntPredicate> needs, Part part) {}

    public FewValuesAtOnce(Primitives engine, int limit) {
        this.engine = engine;
        this.limit = limit;
    }

    public Primitives primitives() {
        return (Primitives)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Primitives.class}, this);
    }

    /** The most values of one bin that were handed over together. */
    public int most() {
        return most;
    }

    /** The values in the runs that were not needed. */
    public long passedOver() {
        return passedOver;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Object invoke(Object proxy, Method method, Object[] given) throws ReflectiveOperationException {
        switch (method.getName()) {
            case "valuesAtOnce" -> {
                return limit;
            }
            case "readsBinsInParts" -> {
                return true;
            }
            case "readBins" -> readBins((List<BinRequest>) given[0], (Lanes) given[1], (BinReader) given[2]);
            case "readLeafBins" ->
                readLeafBins((Partition) given[0], (List<LeafBin>) given[1], (Lanes) given[2], (LeafReader) given[3]);
            case "values" -> {
                ValueCounts[] bins = whole((List<BinRequest>) given[0], (Lanes) given[1]);
                for (int request = 0; request < bins.length; request++) {
                    most = Math.max(most, bins[request].size());
                    ((ObjIntConsumer<ValueCounts>) given[2]).accept(bins[request], request);
                }
            }
            case "leafValues" -> throw new AssertionError("the bins of leaves were asked for whole");
            default -> {
                return method.invoke(engine, given);
            }
        }
        return null;
    }

    private ValueCounts[] whole(List<BinRequest> requests, Lanes lanes) {
        ValueCounts[] bins = new ValueCounts[requests.size()];
        engine.values(requests, lanes, (values, request) -> bins[request] = values);
        return bins;
    }

    private void readBins(List<BinRequest> requests, Lanes lanes, BinReader reader) {
        ValueCounts[] bins = whole(requests, lanes);
        IntStream.range(0, bins.length).forEach(request -> {
            ValueCounts all = bins[request];
            show(new Bin(
                    all,
                    runs -> reader.needs(request, runs),
                    (around, from, to) -> reader.read(
                            request,
                            around,
                            new ValueCounts(
                                    new Histogram(table(
                                            lanes.size(),
                                            to - from,
                                            (lane, at) -> all.histogram().amount(lane, from + at))),
                                    at -> all.value(from + at)))));
        });
    }

    private void readLeafBins(Partition partition, List<LeafBin> requests, Lanes lanes, LeafReader reader) {
        LeafValues[] bins = new LeafValues[requests.size()];
        engine.leafValues(partition, requests, lanes, (values, request) -> bins[request] = values);
        IntStream.range(0, bins.length).forEach(request -> {
            LeafValues all = bins[request];
            long[][] byClass = table(
                    partition.classCount() * lanes.size(),
                    all.size(),
                    (lane, at) -> IntStream.range(all.firstEntry(at), all.firstEntry(at + 1))
                            .filter(entry -> all.label(entry) == lane / lanes.size())
                            .mapToLong(entry -> all.amount(lane % lanes.size(), entry))
                            .sum());
            show(new Bin(
                    new ValueCounts(new Histogram(byClass), all::value),
                    runs -> reader.needs(request, runs),
                    (around, from, to) -> reader.read(request, around, slice(all, from, to))));
        });
    }

    private static LeafValues slice(LeafValues all, int from, int to) {
        int first = all.firstEntry(from);
        int end = all.firstEntry(to);
        return new LeafValues(
                IntStream.range(from, to)
                        .map(at -> all.firstEntry(at + 1) - first)
                        .toArray(),
                IntStream.range(first, end).map(all::label).toArray(),
                IntStream.range(first, end).map(entry -> (int) all.count(entry)).toArray(),
                table(all.lanes() - 1, end - first, (lane, entry) -> all.amount(lane + 1, first + entry)),
                at -> all.value(from + at));
    }

    private static long[][] table(int lanes, int size, ToLongBiFunction<Integer, Integer> amount) {
        return IntStream.range(0, lanes)
                .mapToObj(lane -> IntStream.range(0, size)
                        .mapToLong(at -> amount.applyAsLong(lane, at))
                        .toArray())
                .toArray(long[][]::new);
    }

    private void show(Bin bin) {
        if (bin.values().size() > 0) {
            descend(bin, 0, bin.values().size());
        }
    }

    private void descend(Bin bin, int from, int to) {
        if (to - from <= limit) {
            most = Math.max(most, to - from);
            bin.part().read(runOf(bin.values(), from, to).amounts(), from, to);
            return;
        }
        int[] starts = IntStream.rangeClosed(0, PIECES)
                .map(piece -> from + (to - from) * piece / PIECES)
                .distinct()
                .toArray();
        List<ValueRun> runs = IntStream.range(1, starts.length)
                .mapToObj(piece -> runOf(bin.values(), starts[piece - 1], starts[piece]))
                .toList();
        int[] needed =
                IntStream.range(0, runs.size()).filter(bin.needs().apply(runs)).toArray();
        passedOver += to
                - from
                - IntStream.of(needed).mapToLong(run -> runs.get(run).values()).sum();
        IntStream.of(needed).forEach(run -> descend(bin, starts[run], starts[run + 1]));
    }

    private static ValueRun runOf(ValueCounts all, int from, int to) {
        Histogram amounts = all.histogram();
        return new ValueRun(
                all.value(from),
                all.value(to - 1),
                to - from,
                new Histogram(table(amounts.lanes(), 4, (lane, entry) -> {
                    LongStream own = IntStream.range(
                                    entry == ValueRun.BELOW ? 0 : entry == ValueRun.ABOVE ? to : from,
                                    entry == ValueRun.BELOW ? from : entry == ValueRun.ABOVE ? all.size() : to)
                            .mapToLong(at -> amounts.amount(lane, at));
                    return entry == ValueRun.PEAK ? own.max().orElseThrow() : own.sum();
                })));
    }
}
