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
 * Sides that are counted in one pass, where a row costs one increment however many of them hold it. Each further side
 * doubles the tables, so a side joins only if it shares enough rows with the others.
 */
record SharedScan(List<RowDelta> sides, List<TableColumn> columns) {
    /** One bit of a signature is the class. */
    private static final int MAX_SIDES = Signatures.MAX_SETS - 1;
    /** Larger tables miss the processor's cache on most increments. */
    private static final long MAX_CELLS = 1 << 19;
    /** The cost of clearing a cell and adding it up afterwards, in increments. */
    private static final int CELL_COST = 1;

    /** The bytes that a cell takes at most: a count and a sum. */
    static final int CELL_BYTES = Integer.BYTES + Long.BYTES;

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

    /** Groups the sides of the jobs. {@code spareCells} limits the cells beyond those of counting each side alone. */
    static List<SharedScan> of(List<HistogramJob> jobs, long tableRows, int threads, long spareCells) {
        Map<RowDelta, RowSample> open = new LinkedHashMap<>();
        jobs.forEach(job -> RowDelta.of(job).forEach(side -> open.put(side, side.sketch())));
        List<SharedScan> groups = new ArrayList<>();
        long cellsLeft = spareCells;
        while (!open.isEmpty()) {
            RowDelta first = best(open, RowSample::count);
            RowSample covered = requireNonNull(open.remove(first));
            SharedScan group = new SharedScan(List.of(first), first.job().columns());
            while (group.sides.size() < MAX_SIDES && !open.isEmpty()) {
                RowDelta next = best(open, covered::countShared);
                RowSample sketch = requireNonNull(open.get(next));
                SharedScan larger = group.with(next);
                long cells = larger.cells();
                long added = cells - group.cells();
                double saved = covered.countShared(sketch)
                        * RowSample.rowsPerBit(tableRows)
                        * next.job().columns().size();
                if (cells > MAX_CELLS || added > cellsLeft || saved < (double) added * threads * CELL_COST) {
                    break;
                }
                open.remove(next);
                covered = covered.with(sketch);
                cellsLeft -= added;
                group = larger;
            }
            groups.add(group);
        }
        return groups;
    }

    private static RowDelta best(Map<RowDelta, RowSample> sides, ToIntFunction<RowSample> merit) {
        RowDelta best = null;
        int bestMerit = -1;
        for (Map.Entry<RowDelta, RowSample> side : sides.entrySet()) {
            int candidate = merit.applyAsInt(side.getValue());
            if (candidate > bestMerit) {
                best = side.getKey();
                bestMerit = candidate;
            }
        }
        return requireNonNull(best);
    }

    private SharedScan with(RowDelta side) {
        List<RowDelta> more = new ArrayList<>(sides);
        more.add(side);
        Set<TableColumn> all = new LinkedHashSet<>(columns);
        all.addAll(side.job().columns());
        return new SharedScan(more, List.copyOf(all));
    }

    int signatures() {
        return 2 << sides.size();
    }

    private long cells() {
        return (long) cellsInOrder(columns) * signatures();
    }
}
