package org.adit.protocol.primitives;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;

/**
 * Batched counting over one version of a table: all that a miner may ask of the data.
 *
 * <p>Rows are named by a {@link Cover}, whose methods are the select, semijoin, union and difference. A cover is a
 * value and no handle, so nothing needs releasing, and an implementation is free to keep, derive or recompute any
 * result. Answers are exact, add up across partitions of the rows, and never depend on threads or memory.
 *
 * <p>Each call that counts can also sum {@link Lanes}. Those forms have defaults, so that an implementation need not
 * have them: the defaults serve the lanes that the plain forms can express, and refuse any other.
 *
 * <p>A value in a condition or on an axis is read as one of its column's type, as the text of a condition is: a date
 * stands for its midnight in a column of timestamps. One that cannot be read so is a {@code TYPE_MISMATCH}.
 *
 * <p>One thread calls at a time.
 */
public interface Primitives {
    TableInfo table();

    /** How each column's values are grouped in its histograms. */
    List<Bins> bins(List<String> columns);

    /** The number of rows in each cover. */
    long[] count(List<Cover> covers);

    /** What each cover adds up to in each lane, with its rows first. */
    default List<long[]> laneTotals(List<Cover> covers, Lanes lanes) {
        // Any column's histogram has the totals of a cover, and the one with the fewest values is the quickest.
        List<String> counted =
                List.of(Collections.min(table().columns(), Comparator.comparingLong(ColumnInfo::distinct))
                        .name());
        return histograms(
                        covers.stream()
                                .map(cover -> new HistogramRequest(cover, counted))
                                .toList(),
                        lanes)
                .stream()
                .map(one -> IntStream.range(0, one.get(0).lanes())
                        .mapToLong(one.get(0)::total)
                        .toArray())
                .toList();
    }

    /** For each request, one histogram for each of its columns. */
    List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure);

    default List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        return histograms(requests, lanes.asMeasure().orElseThrow(() -> lanes.unsupportedBy(this)));
    }

    /**
     * The exact values inside chosen bins. Each answer goes to the receiver with the index of its request: once, in
     * any order, possibly from several threads at a time, and before this call returns.
     */
    void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver);

    default void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        values(requests, lanes.asMeasure().orElseThrow(() -> lanes.unsupportedBy(this)), receiver);
    }

    /** About how many values the caller should hold at a time. There is a limit only if the table is spread over a cluster. */
    default int valuesAtOnce() {
        return Integer.MAX_VALUE;
    }

    /**
     * Whether {@link #readBins} and {@link #readLeafBins} may come in parts. If so, they call the reader on the caller's thread and in
     * the order of the requests, and the reader may make calls of its own. If not, they are the same as {@link #values} and {@link
     * #leafValues}.
     */
    default boolean readsBinsInParts() {
        return valuesAtOnce() < Integer.MAX_VALUE;
    }

    /** The exact values inside chosen bins, as far as the reader needs them. No bin has to fit in memory. */
    default void readBins(List<BinRequest> requests, Lanes lanes, BinReader reader) {
        values(requests, lanes, (values, request) -> reader.readWhole(request, values));
    }

    /** The totals of a column of numbers inside each cover. */
    List<Totals> totals(List<Cover> covers, String column);

    /** The cells of many groupings, from one scan. Answers go to the receiver as those of {@link #values} do. */
    void cells(CellScan scan, List<Grouping> groupings, ObjIntConsumer<CellCursor> receiver);

    default void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        requireOnlyRows(lanes);
        cells(scan, groupings, receiver);
    }

    /** The same cells, all held at once, in the order of the groupings. */
    default List<CellCursor> cells(CellScan scan, List<Grouping> groupings) {
        CellCursor[] answers = new CellCursor[groupings.size()];
        cells(scan, groupings, (cells, index) -> answers[index] = cells);
        return List.of(answers);
    }

    /** For each of some leaves, its rows by class, and by class and bin in each of the columns. */
    List<LeafHistograms> leafHistograms(Partition partition, List<Integer> leaves, List<String> columns);

    default List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        requireOnlyRows(lanes);
        return leafHistograms(partition, leaves, columns);
    }

    /**
     * The same with each bin cut into {@link Bins#SLICES} ascending ranges of values, which take its place. They are the
     * same in every call, and any may be empty. By default the first is the whole bin.
     */
    default List<LeafHistograms> leafSlices(Partition partition, List<Integer> leaves, List<String> columns) {
        return leafHistograms(partition, leaves, columns).stream()
                .map(LeafHistograms::inFirstSlices)
                .toList();
    }

    default List<LeafHistograms> leafSlices(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        requireOnlyRows(lanes);
        return leafSlices(partition, leaves, columns);
    }

    /** The exact values inside chosen bins of leaves. Answers go to the receiver as those of {@link #values} do. */
    void leafValues(Partition partition, List<LeafBin> requests, ObjIntConsumer<LeafValues> receiver);

    default void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        requireOnlyRows(lanes);
        leafValues(partition, requests, receiver);
    }

    /** The exact values inside chosen bins of leaves, as far as the reader needs them. No bin has to fit in memory. */
    default void readLeafBins(Partition partition, List<LeafBin> requests, Lanes lanes, LeafReader reader) {
        leafValues(partition, requests, lanes, (values, request) -> reader.read(request, null, values));
    }

    /** The work done since this object was made. */
    Work work();

    private void requireOnlyRows(Lanes lanes) {
        if (!lanes.added().isEmpty()) {
            throw lanes.unsupportedBy(this);
        }
    }
}
