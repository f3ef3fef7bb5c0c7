package org.adit.server.mining.observation;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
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
import org.adit.protocol.primitives.LeafReader;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.wire.LanePrimitives;
import org.adit.server.formula.Derivable;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.MappedReader;
import org.jspecify.annotations.Nullable;

/**
 * A table in which each row stands for as many rows as its weight says. Wherever the rows would be counted, their weights are
 * summed instead, so a miner needs to know nothing of them. Rows without a positive weight are not there.
 *
 * <p>The leaves of a tree hold counts of 32 bits, so those calls stay as they are, and a tree asks for {@link #weighted} lanes.
 */
final class WeightedPrimitives implements LanePrimitives, Derivable {
    private final Primitives rows;
    private final Lane weight;
    private final Cover positive;
    private final long maxCount;
    private final boolean weighsLanes;

    /**
     * Makes the view.
     *
     * @param weight the lane that takes the place of the rows
     * @param maxCount no row has more in that lane
     * @param weighsLanes false if the other lanes are totals of the row already, as its successes are among its trials
     */
    WeightedPrimitives(Primitives rows, Lane weight, Cover positive, long maxCount, boolean weighsLanes) {
        this.rows = rows;
        this.weight = weight;
        this.positive = positive;
        this.maxCount = maxCount;
        this.weighsLanes = weighsLanes;
    }

    /** The weight, and then each of these lanes times the weight. */
    Lanes weighted(Lanes lanes) {
        return new Lanes(Stream.concat(
                        Stream.of(weight),
                        lanes.added().stream()
                                .map(lane -> !weighsLanes
                                        ? lane
                                        : new Lane(
                                                lane.rows(),
                                                Stream.concat(lane.factors().stream(), weight.factors().stream())
                                                        .toList(),
                                                lane.scale() + weight.scale(),
                                                lane.shuffle())))
                .toList());
    }

    Cover present(Cover cover) {
        return cover.semijoin(positive);
    }

    private static Histogram withoutRows(Histogram histogram) {
        long[][] lanes = new long[histogram.lanes() - 1][histogram.size()];
        for (int lane = 0; lane < lanes.length; lane++) {
            for (int bin = 0; bin < histogram.size(); bin++) {
                lanes[lane][bin] = histogram.amount(lane + 1, bin);
            }
        }
        return new Histogram(lanes);
    }

    @Override
    public TableInfo table() {
        return rows.table();
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return rows.bins(columns).stream()
                .map(bins -> new Bins(bins.ranges().stream()
                        .map(range -> new Bins.Range(range.low(), range.high(), (long)
                                Math.ceil((double) range.maxRowsPerValue() * maxCount)))
                        .toList()))
                .toList();
    }

    @Override
    public long[] count(List<Cover> covers) {
        return Histograms.figures(this, covers, Lanes.ROWS).stream()
                .mapToLong(Figures::rows)
                .toArray();
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        return rows
                .histograms(
                        requests.stream()
                                .map(request -> new HistogramRequest(present(request.cover()), request.columns()))
                                .toList(),
                        weighted(lanes))
                .stream()
                .map(histograms ->
                        histograms.stream().map(WeightedPrimitives::withoutRows).toList())
                .toList();
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        rows.values(
                present(requests),
                weighted(lanes),
                (values, request) ->
                        receiver.accept(new ValueCounts(withoutRows(values.histogram()), values.values()), request));
    }

    @Override
    public int valuesAtOnce() {
        return rows.valuesAtOnce();
    }

    @Override
    public void readBins(List<BinRequest> requests, Lanes lanes, BinReader reader) {
        rows.readBins(present(requests), weighted(lanes), new MappedReader(reader, WeightedPrimitives::withoutRows));
    }

    private List<BinRequest> present(List<BinRequest> requests) {
        return requests.stream()
                .map(request -> new BinRequest(present(request.cover()), request.column(), request.bin()))
                .toList();
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        List<Cover> valued = covers.stream()
                .map(cover -> rows.table().column(column).missing() == 0
                        ? cover
                        : cover.and(Condition.of(column, Operator.IS_NOT_MISSING)))
                .toList();
        if (!weighsLanes) {
            return rows.totals(covers, column);
        }
        List<Totals> plain = rows.totals(valued.stream().map(this::present).toList(), column);
        return IntStream.range(0, covers.size())
                .mapToObj(at ->
                        plain.get(at).count() == 0 ? plain.get(at) : weighted(valued.get(at), column, plain.get(at)))
                .toList();
    }

    private Totals weighted(Cover cover, String column, Totals plain) {
        Value.Numeric min = requireNonNull(plain.min());
        double range = requireNonNull(plain.max()).toDouble() - min.toDouble();
        double counts = (double) count(List.of(cover))[0];
        Lane.Factor centred = new Lane.Factor(column, Value.of(plain.mean().doubleValue()));
        Lane sum = Lane.sum(column, min, Amounts.scaleFor(range * counts));
        Lane squares = Lane.product(List.of(centred, centred), Amounts.scaleFor(range * range * counts));
        Figures figures =
                Histograms.figures(this, List.of(cover), Lanes.of(sum, squares)).getFirst();
        BigDecimal aboveMin =
                BigDecimal.valueOf(figures.amount(1)).multiply(new BigDecimal(Math.scalb(1.0, -sum.scale())));
        double shift = aboveMin.doubleValue() / counts
                + (min.toDouble() - centred.origin().toDouble());
        double variance = Math.scalb((double) figures.amount(2), -squares.scale()) / counts - shift * shift;
        return new Totals(
                figures.rows(),
                min,
                plain.max(),
                aboveMin.add(min.toBigDecimal().multiply(BigDecimal.valueOf(figures.rows()))),
                Math.sqrt(Math.max(0, variance)));
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        rows.cells(
                new CellScan(present(scan.rows()), scan.axes(), scan.measure()),
                groupings,
                weighted(lanes),
                (cells, index) -> receiver.accept(new WeightedCells(cells), index));
    }

    private record WeightedCells(CellCursor cells) implements CellCursor {
        @Override
        public boolean next() {
            return cells.next();
        }

        @Override
        public int group(int position) {
            return cells.group(position);
        }

        @Override
        public long count() {
            return amount(0);
        }

        @Override
        public long amount(int lane) {
            return cells.amount(lane + 1);
        }

        @Override
        public @Nullable Summary summary() {
            return cells.summary();
        }
    }

    @Override
    public List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return rows.leafHistograms(partition, leaves, columns, lanes);
    }

    @Override
    public List<LeafHistograms> leafSlices(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return rows.leafSlices(partition, leaves, columns, lanes);
    }

    @Override
    public void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        rows.leafValues(partition, requests, lanes, receiver);
    }

    @Override
    public void readLeafBins(Partition partition, List<LeafBin> requests, Lanes lanes, LeafReader reader) {
        rows.readLeafBins(partition, requests, lanes, reader);
    }

    @Override
    public Work work() {
        return rows.work();
    }

    @Override
    public boolean canDerive() {
        return Formulas.canDerive(rows);
    }

    @Override
    public void derive(Map<String, Formula> columns) {
        Formulas.derive(columns, rows);
    }

    @Override
    public Map<String, Formula> definitions() {
        return Formulas.definitions(rows);
    }

    @Override
    public Map<String, Set<String>> storedInputs() {
        return Formulas.storedInputs(rows);
    }
}
