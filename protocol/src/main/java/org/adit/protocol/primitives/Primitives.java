package org.adit.protocol.primitives;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;

/**
 * Batched counting over one version of a table: all that a miner may ask of the data.
 *
 * <p>Rows are named by a {@link Cover}, whose methods are the select, semijoin, union and difference. A cover is a
 * value and no handle, so nothing needs releasing, and an implementation is free to keep, derive or recompute any
 * result. Answers are exact, add up across partitions of the rows, and never depend on threads or memory.
 *
 * <p>One thread calls at a time.
 */
public interface Primitives {
    TableInfo table();

    /** How each column's values are grouped in its histograms. */
    List<Bins> bins(List<String> columns);

    /** The number of rows in each cover. */
    long[] count(List<Cover> covers);

    /** For each request, one histogram for each of its columns. */
    List<List<Histogram>> histograms(List<HistogramRequest> requests, Measure measure);

    /**
     * The exact values inside chosen bins. Each answer goes to the receiver with the index of its request: once, in
     * any order, possibly from several threads at a time, and before this call returns.
     */
    void values(List<BinRequest> requests, Measure measure, ObjIntConsumer<ValueCounts> receiver);

    /** The totals of a column of numbers inside each cover. */
    List<Totals> totals(List<Cover> covers, String column);

    /** The work done since this object was made. */
    Work work();
}
