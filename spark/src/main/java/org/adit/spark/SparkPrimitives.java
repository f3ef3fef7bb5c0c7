package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.server.engine.Engine;
import org.adit.server.engine.totals.Moments;
import org.adit.server.runtime.Batches;
import org.apache.spark.api.java.JavaRDD;

/** {@link Primitives} for one search: a call is a job, in which each segment's engine counts and the answers add up. */
final class SparkPrimitives implements Primitives {
    private static final int MAX_JOBS_PER_SPLIT = 32;

    private static final int LEAF_CELLS_PER_JOB = 1 << 22;
    private static final int KEPT_ANSWERS = 20_000;

    final Shards shards;

    private final UUID search = UUID.randomUUID();
    private final Map<Cover, Long> counted = new HashMap<>();
    private final Map<Asked, Histogram> known = new HashMap<>();
    private Work work = new Work(0, 0, 0);

    private record Asked(Cover cover, Measure measure, String column) {}

    private record Worked<T>(T answer, Work work) {}

    private interface Ask<T> extends Serializable {
        T of(Engine engine);
    }

    SparkPrimitives(Shards shards) {
        this.shards = shards;
    }

    private <T> T sum(Stream<Cover> covers, Ask<T> question, Jobs.Merge<T> merge) {
        Worked<T> all = Jobs.reduce(
                ask(covers, engine -> {
                    Work before = engine.work();
                    return Jobs.answer(
                            new Worked<>(question.of(engine), engine.work().minus(before)));
                }),
                (a, b) ->
                        new Worked<>(merge.of(a.answer(), b.answer()), a.work().plus(b.work())));
        work = work.plus(all.work());
        return all.answer();
    }

    <T> JavaRDD<T> ask(Stream<Cover> covers, Shards.Question<T> question) {
        return shards.ask(
                search,
                covers.flatMap(Cover::allConditions).anyMatch(condition -> condition.operator() == Operator.SAMPLE),
                question);
    }

    private Stream<Cover> with(Measure measure, Stream<Cover> covers) {
        if (measure instanceof Measure.Sum sum && sum.shuffle() != null && !shards.isWhole()) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "the values of a number cannot be shuffled across partitions; leave out --permutations, or use --holdout");
        }
        return measure instanceof Measure.Membership membership
                ? Stream.concat(covers, Stream.of(membership.members()))
                : covers;
    }

    @Override
    public TableInfo table() {
        return shards.table;
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return columns.stream()
                .map(column -> requireNonNull(
                        shards.bins.get(shards.table.column(column).name())))
                .toList();
    }

    @Override
    public long[] count(List<Cover> covers) {
        if (counted.size() > KEPT_ANSWERS) {
            counted.clear();
        }
        counted.put(Cover.ALL, table().rows());
        List<Cover> unknown = covers.stream()
                .distinct()
                .filter(cover -> !counted.containsKey(cover))
                .toList();
        if (!unknown.isEmpty()) {
            long[] counts = sum(unknown.stream(), engine -> engine.count(unknown), FlatCounts::add);
            IntStream.range(0, counts.length).forEach(at -> counted.put(unknown.get(at), counts[at]));
        }
        return covers.stream()
                .mapToLong(cover -> requireNonNull(counted.get(cover)))
                .toArray();
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure) {
        if (known.size() > KEPT_ANSWERS) {
            known.clear();
        }
        List<HistogramRequest> unknown = requests.stream()
                .distinct()
                .filter(request -> !request.columns().stream()
                        .allMatch(column -> known.containsKey(new Asked(request.cover(), measure, column))))
                .toList();
        if (!unknown.isEmpty()) {
            LongBuffer numbers = LongBuffer.wrap(sum(
                    with(measure, unknown.stream().map(HistogramRequest::cover)),
                    engine -> FlatCounts.flatten(engine.histograms(unknown, measure)),
                    FlatCounts::add));
            for (HistogramRequest request : unknown) {
                for (String column : request.columns()) {
                    Histogram histogram = FlatCounts.nextHistogram(
                            numbers, bins(List.of(column)).getFirst().size());
                    known.put(new Asked(request.cover(), measure, column), histogram);
                    counted.put(request.cover(), histogram.totalCount());
                }
            }
        }
        return requests.stream()
                .map(request -> request.columns().stream()
                        .map(column -> requireNonNull(known.get(new Asked(request.cover(), measure, column))))
                        .toList())
                .toList();
    }

    @Override
    public void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver) {
        List<Cover> covers = with(measure, requests.stream().map(BinRequest::cover))
                .distinct()
                .toList();
        tally(
                covers,
                requests,
                0,
                (engine, some) -> Tallies.ofValues(engine, some, measure),
                (tallies, index) -> receiver.accept(tallies.toValueCounts(), index));
    }

    private interface Tallier<R> extends Serializable {
        List<Tallies.Found> of(Engine engine, List<R> requests);
    }

    private <R> void tally(
            List<Cover> covers, List<R> requests, int first, Tallier<R> tallier, ObjIntConsumer<Tallies> receiver) {
        if (requests.isEmpty()) {
            return;
        }
        Tallied all = sum(covers.stream(), engine -> Tallied.of(tallier.of(engine, requests)), Tallied::plus);
        IntStream.range(0, all.answers().size())
                .forEach(at -> receiver.accept(all.answers().get(at), first + at));
        // Partitions may share values, so the sizes can be far too high.
        long most = Math.max(Tallied.VALUES_PER_JOB, Arrays.stream(all.sizes()).sum() / MAX_JOBS_PER_SPLIT);
        for (int from = 0, to = 0; all.answers().isEmpty() && from < requests.size(); from = to) {
            for (long size = all.sizes()[to++]; to < requests.size() && size + all.sizes()[to] <= most; ) {
                size += all.sizes()[to++];
            }
            tally(covers, requests.subList(from, to), first + from, tallier, receiver);
        }
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return covers.isEmpty()
                ? List.of()
                : sum(
                                covers.stream(),
                                engine -> engine.moments(covers, column),
                                (a, b) -> Jobs.pairwise(a, b, Moments::plus))
                        .stream()
                        .map(Moments::toTotals)
                        .toList();
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, ObjIntConsumer<CellCursor> receiver) {
        List<CellList> answers = sum(
                Stream.of(scan.rows()),
                engine -> {
                    CellList[] lists = new CellList[groupings.size()];
                    engine.cells(
                            scan,
                            groupings,
                            (cells, index) -> lists[index] = CellList.of(
                                    cells, groupings.get(index).axes().size()));
                    return List.of(lists);
                },
                (a, b) -> IntStream.range(0, a.size())
                        .mapToObj(at -> a.get(at)
                                .plus(
                                        b.get(at),
                                        groupings.get(at).method() == Grouping.Method.SORT
                                                ? groupings.get(at).limit()
                                                : Integer.MAX_VALUE))
                        .toList());
        IntStream.range(0, answers.size())
                .forEach(at -> receiver.accept(answers.get(at).cursor(), at));
    }

    @Override
    public List<LeafHistograms> leafHistograms(Partition partition, List<Integer> leaves, List<String> columns) {
        return countLeaves(partition, leaves, columns, false);
    }

    @Override
    public List<LeafHistograms> leafSlices(Partition partition, List<Integer> leaves, List<String> columns) {
        return countLeaves(partition, leaves, columns, true);
    }

    private List<LeafHistograms> countLeaves(
            Partition partition, List<Integer> leaves, List<String> columns, boolean bySlice) {
        if (count(List.of(partition.rows()))[0] > Limits.MAX_ROWS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a tree grows on at most " + Wording.count(Limits.MAX_ROWS, "row") + "; take fewer with --where");
        }
        int classes = partition.classCount();
        List<Integer> sizes = bins(columns).stream()
                .map(bins -> bins.size() * (bySlice ? Bins.SLICES : 1) * classes)
                .toList();
        int cells = classes + sizes.stream().mapToInt(size -> size).sum();
        List<LeafHistograms> answers = new ArrayList<>();
        for (List<Integer> some : Batches.of(leaves, Math.max(2, LEAF_CELLS_PER_JOB / Math.max(1, cells)))) {
            IntBuffer numbers = IntBuffer.wrap(sum(
                    Stream.of(partition.rows()),
                    engine -> FlatCounts.flatten(
                            bySlice
                                    ? engine.leafSlices(partition, some, columns)
                                    : engine.leafHistograms(partition, some, columns),
                            cells),
                    FlatCounts::addCounts));
            some.forEach(leaf -> answers.add(FlatCounts.nextLeaf(numbers, classes, sizes)));
        }
        return answers;
    }

    @Override
    public void leafValues(Partition partition, List<LeafBin> requests, ObjIntConsumer<LeafValues> receiver) {
        tally(
                List.of(partition.rows()),
                requests,
                0,
                (engine, some) -> Tallies.ofLeaves(engine, partition, some),
                (tallies, index) -> receiver.accept(tallies.toLeafValues(), index));
    }

    @Override
    public Work work() {
        return work;
    }
}
