package org.adit.protocol.wire;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;

/**
 * {@link Primitives} that are implemented once, with lanes. The calls without lanes are special cases of those.
 */
public interface LanePrimitives extends Primitives {
    @Override
    List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes);

    @Override
    default List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure) {
        return histograms(requests, Lanes.of(measure));
    }

    @Override
    void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver);

    @Override
    default void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver) {
        values(requests, Lanes.of(measure), receiver);
    }

    @Override
    void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver);

    @Override
    default void cells(CellScan scan, List<Grouping> groupings, ObjIntConsumer<CellCursor> receiver) {
        cells(scan, groupings, Lanes.ROWS, receiver);
    }

    @Override
    List<LeafHistograms> leafHistograms(Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes);

    @Override
    default List<LeafHistograms> leafHistograms(Partition partition, List<Integer> leaves, List<String> columns) {
        return leafHistograms(partition, leaves, columns, Lanes.ROWS);
    }

    @Override
    List<LeafHistograms> leafSlices(Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes);

    @Override
    default List<LeafHistograms> leafSlices(Partition partition, List<Integer> leaves, List<String> columns) {
        return leafSlices(partition, leaves, columns, Lanes.ROWS);
    }

    @Override
    void leafValues(Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver);

    @Override
    default void leafValues(Partition partition, List<LeafBin> requests, ObjIntConsumer<LeafValues> receiver) {
        leafValues(partition, requests, Lanes.ROWS, receiver);
    }
}
