package org.adit.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafReader;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.wire.LanePrimitives;
import org.adit.server.engine.totals.Moments;
import org.adit.server.formula.Derivable;
import org.adit.server.formula.Formula;
import org.adit.server.runtime.Batches;
import org.adit.server.service.source.DerivedColumn;

/** {@link Primitives} for one search: a call is a job, in which each segment's engine counts and the answers add up. */
final class SparkPrimitives implements LanePrimitives, Derivable {

    private static final int LEAF_CELLS_PER_JOB = 1 << 22;

    final Segments segments;
    final Intake intake;
    private final CoverCounts counts;
    private final Map<String, Formula> definitions = new LinkedHashMap<>();

    SparkPrimitives(Shards shards) {
        this.segments = new Segments(shards);
        this.intake = new Intake(shards.chunks);
        this.counts = new CoverCounts(segments);
    }

    @Override
    public void derive(Map<String, Formula> columns) {
        segments.add(columns.entrySet().stream()
                .map(column -> DerivedColumn.of(column.getKey(), column.getValue(), table()))
                .toList());
        definitions.putAll(columns);
    }

    @Override
    public Map<String, Formula> definitions() {
        return Collections.unmodifiableMap(definitions);
    }

    @Override
    public TableInfo table() {
        return segments.shards().table;
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return columns.stream().map(segments::binsOf).toList();
    }

    @Override
    public long[] count(List<Cover> covers) {
        return counts.count(covers);
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        return counts.histograms(requests, lanes);
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        ofCovers(requests, lanes).whole((values, request) -> receiver.accept(values.toValueCounts(), request));
    }

    @Override
    public int valuesAtOnce() {
        return intake.limit;
    }

    @Override
    public void readBins(List<BinRequest> requests, Lanes lanes, BinReader reader) {
        ofCovers(requests, lanes)
                .inParts(lanes.size(), 1, new LargeBins.Reader(reader::needs, (request, around, values) -> {
                    if (around == null) {
                        reader.readWhole(request, values.toValueCounts());
                    } else {
                        reader.read(request, around, values.toValueCounts());
                    }
                }));
    }

    private ValueFetch<BinRequest> ofCovers(List<BinRequest> requests, Lanes lanes) {
        return new ValueFetch<>(
                segments,
                intake,
                segments.with(lanes, requests.stream().map(BinRequest::cover))
                        .distinct()
                        .toList(),
                requests,
                BinRequest::column,
                (engine, some) -> ValueTable.ofValues(engine, some, lanes));
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return covers.isEmpty()
                ? List.of()
                : segments
                        .sum(
                                covers.stream(),
                                engine -> engine.moments(covers, column),
                                (a, b) -> Jobs.pairwise(a, b, Moments::plus))
                        .stream()
                        .map(Moments::toTotals)
                        .toList();
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        List<PartialCells> answers = segments.sum(
                segments.with(lanes, Stream.of(scan.rows())),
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
            FlatLeaves counted = segments.sum(
                    segments.with(lanes, Stream.of(partition.rows())),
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
        ofLeaves(partition, requests, lanes)
                .whole((values, request) -> receiver.accept(values.toLeafValues(), request));
    }

    @Override
    public void readLeafBins(Partition partition, List<LeafBin> requests, Lanes lanes, LeafReader reader) {
        ofLeaves(partition, requests, lanes)
                .inParts(
                        lanes.size(),
                        partition.classCount(),
                        new LargeBins.Reader(
                                reader::needs,
                                (request, around, values) -> reader.read(request, around, values.toLeafValues())));
    }

    private ValueFetch<LeafBin> ofLeaves(Partition partition, List<LeafBin> requests, Lanes lanes) {
        return new ValueFetch<>(
                segments,
                intake,
                segments.with(lanes, Stream.of(partition.rows())).toList(),
                requests,
                LeafBin::column,
                (engine, some) -> ValueTable.ofLeaves(engine, partition, some, lanes));
    }

    @Override
    public Work work() {
        return segments.work();
    }
}
