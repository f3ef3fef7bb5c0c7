package org.adit.server.engine.histogram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.adit.server.engine.select.RowSample;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.Signatures;

/**
 * Row deltas that are counted in one pass, in which a row costs one increment for each column however many of the
 * deltas hold it. {@link Signatures} shows how.
 *
 * <p>Each delta takes one bit of the signature, and so doubles the table of counters. Grouping is therefore greedy: a
 * scan starts with the largest delta, and takes in the one that shares most rows with it so far. It stops when the
 * increments saved no longer pay for clearing and adding up the larger table, or when that would outgrow the
 * processor's cache or the budget. Deltas that share no rows are each scanned alone.
 */
record SharedScan(List<RowDelta> deltas, List<TableColumn> columns) {
    /** More deltas in one scan would hardly ever pay, even where the signature has room for them. */
    private static final int MAX_DELTAS = 7;
    /** Larger tables miss the processor's cache on most increments. */
    private static final long MAX_CELLS = 1 << 19;
    /** The cost of clearing a cell and adding it up afterwards, in increments. */
    private static final int CELL_COST = 1;

    SharedScan {
        columns = widestFirst(columns);
    }

    private static List<TableColumn> widestFirst(List<TableColumn> columns) {
        List<TableColumn> sorted = new ArrayList<>(columns);
        sorted.sort(Comparator.comparingInt(column -> -column.bins().size()));
        return sorted;
    }

    /** The cells that each signature takes for these columns. */
    static int cellsFor(List<TableColumn> columns) {
        return cellsInOrder(widestFirst(columns));
    }

    private static int cellsInOrder(List<TableColumn> columns) {
        return CountTable.cellsFor(
                columns.stream().mapToInt(column -> column.bins().size()).toArray());
    }

    /** Groups the deltas of the jobs. {@code spareCells} limits the cells beyond those of counting each delta alone. */
    static List<SharedScan> of(
            List<HistogramJob> jobs, LaneLayout layout, long tableRows, int threads, long spareCells) {
        Map<RowDelta, RowSample> unassigned = new LinkedHashMap<>();
        jobs.forEach(job -> RowDelta.of(job).forEach(delta -> unassigned.put(delta, delta.sample())));
        List<SharedScan> scans = new ArrayList<>();
        long cellsLeft = spareCells;
        int maxDeltas =
                Math.min(MAX_DELTAS, Signatures.MAX_SETS - layout.conditions().size());
        while (!unassigned.isEmpty()) {
            RowDelta first = best(unassigned, RowSample::count);
            RowSample covered = requireNonNull(unassigned.remove(first));
            SharedScan scan = new SharedScan(List.of(first), first.job().columns());
            while (scan.deltas.size() < maxDeltas && !unassigned.isEmpty()) {
                RowDelta next = best(unassigned, covered::countShared);
                RowSample sample = requireNonNull(unassigned.get(next));
                SharedScan larger = scan.with(next);
                long cells = larger.cells(layout);
                long added = cells - scan.cells(layout);
                double saved = covered.countShared(sample)
                        * RowSample.rowsPerBit(tableRows)
                        * next.job().columns().size();
                if (cells > MAX_CELLS || added > cellsLeft || saved < (double) added * threads * CELL_COST) {
                    break;
                }
                unassigned.remove(next);
                covered = covered.with(sample);
                cellsLeft -= added;
                scan = larger;
            }
            scans.add(scan);
        }
        return scans;
    }

    private static RowDelta best(Map<RowDelta, RowSample> deltas, ToIntFunction<RowSample> merit) {
        RowDelta best = null;
        int bestMerit = -1;
        for (Map.Entry<RowDelta, RowSample> delta : deltas.entrySet()) {
            int candidate = merit.applyAsInt(delta.getValue());
            if (candidate > bestMerit) {
                best = delta.getKey();
                bestMerit = candidate;
            }
        }
        return requireNonNull(best);
    }

    private SharedScan with(RowDelta delta) {
        List<RowDelta> more = new ArrayList<>(deltas);
        more.add(delta);
        Set<TableColumn> all = new LinkedHashSet<>(columns);
        all.addAll(delta.job().columns());
        return new SharedScan(more, List.copyOf(all));
    }

    private long cells(LaneLayout layout) {
        return (long) cellsInOrder(columns) * layout.signatures(deltas.size());
    }
}
