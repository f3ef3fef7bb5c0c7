package org.adit.server.mining.synopsis;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.combi.Combi;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The rows and columns that a synopsis is to summarise, with the threads and memory for reading them.
 *
 * @param measure the column to sum, or null to count rows
 */
public record SynopsisInput(
        Primitives data,
        Cover rows,
        List<ColumnInfo> columns,
        @Nullable String measure,
        Workers workers,
        MemoryBudget budget,
        Reporter reporter) {
    public long rowCount() {
        return data.count(List.of(rows))[0];
    }

    public SynopsisInput within(Cover part) {
        return new SynopsisInput(data, rows.semijoin(part), columns, measure, workers, budget, reporter);
    }

    /** The true answer to each query. */
    public double[] answers(List<Cover> queries) {
        List<Cover> covers = queries.stream().map(rows::semijoin).toList();
        return measure == null
                ? Arrays.stream(data.count(covers)).asDoubleStream().toArray()
                : data.totals(covers, measure).stream()
                        .mapToDouble(totals -> totals.sum().doubleValue())
                        .toArray();
    }

    /** Visits each cell that holds a row, with its count or sum, on this thread and in order. */
    public void forEachCell(List<Axis> axes, ObjDoubleConsumer<CellCursor> visitor) {
        List<Integer> all = IntStream.range(0, axes.size()).boxed().toList();
        for (Combi.Counted counted :
                new Combi(data, new CellScan(rows, axes, measure), List.of(all), null, budget, reporter).inOrder()) {
            for (CellCursor cell = counted.cells(); cell.next(); ) {
                CellCursor.Summary summary = measure == null ? null : cell.summary();
                visitor.accept(
                        cell,
                        measure == null
                                ? (double) cell.count()
                                : summary == null ? 0 : summary.sum().doubleValue());
            }
        }
    }

    /** Visits each value of a column with its number of rows, in any order but one at a time. */
    public void forEachValue(String column, ObjLongConsumer<Value> visitor) {
        int bins = data.bins(List.of(column)).getFirst().size();
        Object lock = new Object();
        data.readBins(
                IntStream.range(1, bins)
                        .mapToObj(bin -> new BinRequest(rows, column, bin))
                        .toList(),
                Lanes.ROWS,
                (request, around, values) -> {
                    synchronized (lock) {
                        IntStream.range(0, values.size())
                                .forEach(i -> visitor.accept(
                                        values.value(i), values.histogram().count(i)));
                    }
                });
    }
}
