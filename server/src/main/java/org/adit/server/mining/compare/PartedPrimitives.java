package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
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
import org.adit.protocol.primitives.ValueRun;
import org.adit.protocol.primitives.Work;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.MappedReader;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.ValueRanges;
import org.adit.server.runtime.Batches;

/**
 * Counts a metric's lanes in each of several parts of the rows, and answers with all of them side by side. Each part is a cover of its
 * own, so a row is counted once and by the metric's usual kernel, however many parts there are.
 *
 * <p>Whatever lanes are asked for, lane 0 has the rows of all parts, and then come the metric's lanes for each part in turn.
 */
final class PartedPrimitives implements Primitives {
    private final Primitives data;
    private final List<Cover> parts;
    private final Lanes lanes;

    PartedPrimitives(Primitives data, List<Cover> parts, Lanes lanes) {
        this.data = data;
        this.parts = parts;
        this.lanes = lanes;
    }

    /** As many lanes as an answer has. */
    Lanes placeholder() {
        return new Lanes(Collections.nCopies(parts.size() * lanes.size(), Lane.ROWS));
    }

    /** The metric's figures in one part. */
    Figures inPart(Figures all, int part) {
        return all.slice(1 + part * lanes.size(), lanes.size());
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes asked) {
        List<List<Histogram>> counted = data.histograms(
                requests.stream()
                        .flatMap(request -> parts.stream()
                                .map(part ->
                                        new HistogramRequest(request.cover().semijoin(part), request.columns())))
                        .toList(),
                lanes);
        return Batches.of(counted, parts.size()).stream()
                .map(byPart -> IntStream.range(0, byPart.getFirst().size())
                        .mapToObj(column -> {
                            long[][] amounts = new long[1 + parts.size() * lanes.size()]
                                    [byPart.getFirst().get(column).size()];
                            for (int part = 0; part < parts.size(); part++) {
                                for (int bin = 0; bin < amounts[0].length; bin++) {
                                    copy(byPart.get(part).get(column), bin, part, amounts, bin);
                                }
                            }
                            return new Histogram(amounts);
                        })
                        .toList())
                .toList();
    }

    private void copy(Histogram source, int index, int part, long[][] target, int at) {
        target[0][at] += source.count(index);
        for (int lane = 0; lane < lanes.size(); lane++) {
            target[1 + part * lanes.size() + lane][at] = source.amount(lane, index);
        }
    }

    @Override
    public void values(List<BinRequest> requests, Lanes asked, ObjIntConsumer<ValueCounts> receiver) {
        ValueCounts[] counted = new ValueCounts[requests.size() * parts.size()];
        data.values(
                requests.stream()
                        .flatMap(request -> parts.stream()
                                .map(part -> new BinRequest(
                                        request.cover().semijoin(part), request.column(), request.bin())))
                        .toList(),
                lanes,
                (values, index) -> counted[index] = values);
        for (int request = 0; request < requests.size(); request++) {
            receiver.accept(
                    merged(List.of(counted).subList(request * parts.size(), (request + 1) * parts.size())), request);
        }
    }

    /** Runs that were counted part by part would not line up, so here each part gets lanes of its own. */
    @Override
    public void readBins(List<BinRequest> requests, Lanes asked, BinReader reader) {
        if (!readsBinsInParts()) {
            Primitives.super.readBins(requests, asked, reader);
            return;
        }
        // Weights take one more lane.
        if (parts.size() * lanes.size() >= Lanes.MAX_ADDED) {
            readByRange(requests, reader);
            return;
        }
        Cover any = Cover.union(parts);
        data.readBins(
                requests.stream()
                        .map(request -> new BinRequest(request.cover().semijoin(any), request.column(), request.bin()))
                        .toList(),
                new Lanes(parts.stream()
                        .flatMap(part -> IntStream.range(0, lanes.size())
                                .mapToObj(lane -> lanes.get(lane).within(part)))
                        .toList()),
                new MappedReader(reader, this::withRowsOfParts));
    }

    @Override
    public int valuesAtOnce() {
        return data.valuesAtOnce();
    }

    /** How many values can be held, as each has lanes for all parts. */
    private int room() {
        return Math.max(1, valuesAtOnce() / (parts.size() * lanes.size()));
    }

    /** Cuts a bin with so many rows into {@link ValueRanges}. */
    List<Cover> rangesOf(BinRequest bin, long rows) {
        return rows <= room() ? List.of(Cover.ALL) : ValueRanges.of(data, bin, room());
    }

    /** With too many lanes for one call, small bins are read whole and large ones by range. No run is ruled out. */
    private void readByRange(List<BinRequest> requests, BinReader reader) {
        List<Figures> totals = new ArrayList<>();
        for (BinRequest request : requests) {
            totals.add(Figures.ofBin(Histograms.one(this, request.cover(), request.column(), lanes), request.bin()));
        }
        for (int from = 0, to = 0; from < requests.size(); from = to) {
            long rows = totals.get(to++).rows();
            while (to < requests.size() && rows + totals.get(to).rows() <= room()) {
                rows += totals.get(to++).rows();
            }
            int first = from;
            if (rows <= room()) {
                values(requests.subList(from, to), lanes, (values, at) -> reader.readWhole(first + at, values));
            } else {
                readByRange(
                        requests.get(first), totals.get(first), (around, values) -> reader.read(first, around, values));
            }
        }
    }

    private void readByRange(BinRequest bin, Figures total, BiConsumer<Histogram, ValueCounts> receiver) {
        RunningFigures below = new RunningFigures(placeholder().size());
        for (Cover range : rangesOf(bin, total.rows())) {
            values(
                    List.of(new BinRequest(bin.cover().semijoin(range), bin.column(), bin.bin())),
                    lanes,
                    (values, only) -> {
                        Figures inside = Figures.ofAllBins(values.histogram());
                        long[][] around = new long[values.histogram().lanes()][2];
                        for (int lane = 0; lane < around.length; lane++) {
                            around[lane][ValueRun.BELOW] = below.amount(lane);
                            around[lane][ValueRun.ABOVE] =
                                    total.amount(lane) - below.amount(lane) - inside.amount(lane);
                        }
                        below.add(inside);
                        if (values.size() > 0) {
                            receiver.accept(new Histogram(around), values);
                        }
                    });
        }
    }

    private Histogram withRowsOfParts(Histogram counted) {
        long[][] amounts = new long[counted.lanes()][counted.size()];
        for (int lane = 1; lane < amounts.length; lane++) {
            for (int at = 0; at < counted.size(); at++) {
                amounts[lane][at] = counted.amount(lane, at);
                amounts[0][at] += (lane - 1) % lanes.size() == 0 ? amounts[lane][at] : 0;
            }
        }
        return new Histogram(amounts);
    }

    private ValueCounts merged(List<ValueCounts> byPart) {
        List<Value> values = byPart.stream()
                .flatMap(part -> IntStream.range(0, part.size()).mapToObj(part::value))
                .sorted()
                .distinct()
                .toList();
        long[][] amounts = new long[1 + parts.size() * lanes.size()][values.size()];
        for (int part = 0; part < parts.size(); part++) {
            ValueCounts own = byPart.get(part);
            for (int index = 0, at = 0; index < own.size(); index++) {
                Value value = own.value(index);
                while (!values.get(at).equals(value)) {
                    at++;
                }
                copy(own.histogram(), index, part, amounts, at);
            }
        }
        return new ValueCounts(new Histogram(amounts), values::get);
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure) {
        return histograms(requests, Lanes.ROWS);
    }

    @Override
    public void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver) {
        values(requests, Lanes.ROWS, receiver);
    }

    @Override
    public TableInfo table() {
        return data.table();
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return data.bins(columns);
    }

    @Override
    public long[] count(List<Cover> covers) {
        return data.count(covers);
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return data.totals(covers, column);
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, ObjIntConsumer<CellCursor> receiver) {
        data.cells(scan, groupings, receiver);
    }

    @Override
    public List<LeafHistograms> leafHistograms(Partition partition, List<Integer> leaves, List<String> columns) {
        return data.leafHistograms(partition, leaves, columns);
    }

    @Override
    public void leafValues(Partition partition, List<LeafBin> requests, ObjIntConsumer<LeafValues> receiver) {
        data.leafValues(partition, requests, receiver);
    }

    @Override
    public Work work() {
        return data.work();
    }
}
