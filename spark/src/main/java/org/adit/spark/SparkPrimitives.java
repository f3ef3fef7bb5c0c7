package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
import org.adit.protocol.primitives.BinReader;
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
import org.adit.protocol.wire.LanePrimitives;
import org.adit.server.engine.Engine;
import org.adit.server.engine.totals.Moments;
import org.adit.server.formula.Derivable;
import org.adit.server.formula.Formula;
import org.adit.server.runtime.Batches;
import org.adit.server.service.source.DerivedColumn;
import org.apache.spark.api.java.JavaRDD;

/** {@link Primitives} for one search: a call is a job, in which each segment's engine counts and the answers add up. */
final class SparkPrimitives implements LanePrimitives, Derivable {

    private static final int LEAF_CELLS_PER_JOB = 1 << 22;
    private static final int KEPT_ANSWERS = 20_000;

    Shards shards;
    private final Map<String, Formula> definitions = new LinkedHashMap<>();

    private UUID search = UUID.randomUUID();
    private final Map<Cover, Long> counted = new HashMap<>();
    private final Map<HistogramKey, Histogram> known = new HashMap<>();
    private Work work = new Work(0, 0, 0);

    private record HistogramKey(Cover cover, Lanes lanes, String column) {}

    private record WithWork<T>(T answer, Work work) {}

    private interface Ask<T> extends Serializable {
        T of(Engine engine);
    }

    SparkPrimitives(Shards shards) {
        this.shards = shards;
    }

    @Override
    public void derive(Map<String, Formula> columns) {
        shards = shards.with(columns.entrySet().stream()
                .map(column -> DerivedColumn.of(column.getKey(), column.getValue(), table()))
                .toList());
        search = UUID.randomUUID();
        definitions.putAll(columns);
    }

    @Override
    public Map<String, Formula> definitions() {
        return Collections.unmodifiableMap(definitions);
    }

    private <T> T sum(Stream<Cover> covers, Ask<T> question, Jobs.Merge<T> merge) {
        WithWork<T> all = Jobs.reduce(
                ask(covers, engine -> {
                    Work before = engine.work();
                    return Jobs.answer(
                            new WithWork<>(question.of(engine), engine.work().minus(before)));
                }),
                (a, b) -> new WithWork<>(
                        merge.of(a.answer(), b.answer()), a.work().plus(b.work())));
        work = work.plus(all.work());
        return all.answer();
    }

    <T> JavaRDD<T> ask(Stream<Cover> covers, Shards.Question<T> question) {
        return shards.ask(
                search,
                covers.flatMap(Cover::allConditions).anyMatch(condition -> condition.operator() == Operator.SAMPLE),
                question);
    }

    /** The covers of a call, with those that its lanes read. */
    private Stream<Cover> with(Lanes lanes, Stream<Cover> covers) {
        List<Measure.Shuffle> shuffles = lanes.added().stream()
                .flatMap(lane -> Stream.ofNullable(lane.shuffle()))
                .toList();
        if (!shuffles.isEmpty() && !shards.isWhole()) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "the values of a number cannot be shuffled across partitions; leave out --permutations, or use --holdout");
        }
        return Stream.concat(
                covers,
                Stream.concat(
                        lanes.added().stream().map(Lane::rows),
                        shuffles.stream().map(Measure.Shuffle::rows)));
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
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        if (known.size() > KEPT_ANSWERS) {
            known.clear();
        }
        List<HistogramRequest> unknown = requests.stream()
                .distinct()
                .filter(request -> !request.columns().stream()
                        .allMatch(column -> known.containsKey(new HistogramKey(request.cover(), lanes, column))))
                .toList();
        if (!unknown.isEmpty()) {
            LongBuffer numbers = LongBuffer.wrap(sum(
                    with(lanes, unknown.stream().map(HistogramRequest::cover)),
                    engine -> FlatCounts.flatten(engine.histograms(unknown, lanes)),
                    FlatCounts::add));
            for (HistogramRequest request : unknown) {
                for (String column : request.columns()) {
                    Histogram histogram = FlatCounts.nextHistogram(
                            numbers,
                            lanes.size(),
                            bins(List.of(column)).getFirst().size());
                    known.put(new HistogramKey(request.cover(), lanes, column), histogram);
                    counted.put(request.cover(), histogram.totalCount());
                }
            }
        }
        return requests.stream()
                .map(request -> request.columns().stream()
                        .map(column -> requireNonNull(known.get(new HistogramKey(request.cover(), lanes, column))))
                        .toList())
                .toList();
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        List<Cover> covers =
                with(lanes, requests.stream().map(BinRequest::cover)).distinct().toList();
        collectValues(
                covers,
                requests,
                0,
                (engine, some) -> ValueTable.ofValues(engine, some, lanes),
                (values, index) -> receiver.accept(values.toValueCounts(), index));
    }

    private interface ValueQuestion<R> extends Serializable {
        List<ValueTable.Found> of(Engine engine, List<R> requests);
    }

    private <R> void collectValues(
            List<Cover> covers,
            List<R> requests,
            int first,
            ValueQuestion<R> question,
            ObjIntConsumer<ValueTable> receiver) {
        if (requests.isEmpty()) {
            return;
        }
        int perJob = ValueBatch.valuesPerJob(shards.chunks);
        long limit = requests.size() == 1 ? Long.MAX_VALUE : perJob;
        ValueBatch all =
                sum(covers.stream(), engine -> ValueBatch.of(question.of(engine, requests), limit), ValueBatch::plus);
        IntStream.range(0, all.answers().size())
                .forEach(at -> receiver.accept(all.answers().get(at), first + at));
        all.regroup(
                perJob,
                (from, to) -> collectValues(covers, requests.subList(from, to), first + from, question, receiver));
    }

    @Override
    public boolean readsBinsInParts() {
        return true;
    }

    @Override
    public void readBins(List<BinRequest> requests, Lanes lanes, BinReader reader) {
        if (requests.isEmpty()) {
            return;
        }
        List<Cover> covers =
                with(lanes, requests.stream().map(BinRequest::cover)).distinct().toList();
        int limit = ValueBatch.valuesPerJob(shards.chunks);
        ValueBatch all = sum(
                covers.stream(),
                engine -> ValueBatch.of(ValueTable.ofValues(engine, requests, lanes), limit),
                ValueBatch::plus);
        IntStream.range(0, all.answers().size())
                .forEach(at -> reader.readWhole(at, all.answers().get(at).toValueCounts()));
        // A task holds its partition's part of a whole group.
        all.regroup((long) limit * shards.chunks.getNumPartitions(), (from, to) -> {
            try (MergedValues merged = new MergedValues(
                    partsOf(covers, requests.subList(from, to), lanes), Arrays.copyOfRange(all.sizes(), from, to))) {
                new LargeBins(merged, lanes.size(), limit, reader).show(from, to - from);
            }
        });
    }

    private JavaRDD<MergedValues.Part> partsOf(List<Cover> covers, List<BinRequest> requests, Lanes lanes) {
        return ask(covers.stream(), engine -> {
            List<ValueTable> values = ValueTable.decode(ValueTable.ofValues(engine, requests, lanes));
            return IntStream.range(0, values.size())
                    .mapToObj(request -> new MergedValues.Part(request, values.get(request)))
                    .iterator();
        });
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
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        List<PartialCells> answers = sum(
                with(lanes, Stream.of(scan.rows())),
                engine -> {
                    PartialCells[] lists = new PartialCells[groupings.size()];
                    engine.cells(
                            scan,
                            groupings,
                            lanes,
                            (cells, index) -> lists[index] = PartialCells.of(
                                    cells, groupings.get(index).axes().size(), lanes.size()));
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
    public List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return countLeaves(partition, leaves, columns, lanes, false);
    }

    @Override
    public List<LeafHistograms> leafSlices(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return countLeaves(partition, leaves, columns, lanes, true);
    }

    private List<LeafHistograms> countLeaves(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes, boolean bySlice) {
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
        int added = lanes.added().size();
        long intsPerLeaf = Math.max(1, cells * (1 + 2L * added));
        for (List<Integer> some : Batches.of(leaves, (int) Math.max(2, LEAF_CELLS_PER_JOB / intsPerLeaf))) {
            FlatLeaves counted = sum(
                    with(lanes, Stream.of(partition.rows())),
                    engine -> FlatLeaves.of(
                            bySlice
                                    ? engine.leafSlices(partition, some, columns, lanes)
                                    : engine.leafHistograms(partition, some, columns, lanes),
                            cells,
                            added),
                    FlatLeaves::add);
            answers.addAll(counted.toHistograms(some.size(), classes, sizes, added));
        }
        return answers;
    }

    @Override
    public void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        collectValues(
                with(lanes, Stream.of(partition.rows())).toList(),
                requests,
                0,
                (engine, some) -> ValueTable.ofLeaves(engine, partition, some, lanes),
                (values, index) -> receiver.accept(values.toLeafValues(), index));
    }

    @Override
    public Work work() {
        return work;
    }
}
