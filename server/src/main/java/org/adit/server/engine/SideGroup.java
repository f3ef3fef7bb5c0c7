package org.adit.server.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.Signatures;

/**
 * Sides that are counted in one pass, where a row costs one increment however many of them hold it. Each further side
 * doubles the tables, so a side joins only if it shares enough rows with the others.
 */
record SideGroup(List<Side> sides, List<TableColumn> columns) {
    /** One bit of a signature is the class. */
    private static final int MAX_SIDES = Signatures.MAX_SETS - 1;
    /** Larger tables miss the processor's cache on most increments. */
    private static final long MAX_CELLS = 1 << 19;
    /** The cost of clearing a cell and adding it up afterwards, in increments. */
    private static final int CELL_COST = 1;

    /** The bytes that a cell takes at most: a count and a sum. */
    static final int CELL_BYTES = Integer.BYTES + Long.BYTES;

    SideGroup {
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
    static List<SideGroup> of(List<HistogramJob> jobs, long tableRows, int threads, long spareCells) {
        Map<Side, Sketch> open = new LinkedHashMap<>();
        jobs.forEach(job -> Side.of(job).forEach(side -> open.put(side, side.sketch())));
        List<SideGroup> groups = new ArrayList<>();
        long cellsLeft = spareCells;
        while (!open.isEmpty()) {
            Side first = best(open, Sketch::count);
            Sketch covered = requireNonNull(open.remove(first));
            SideGroup group = new SideGroup(List.of(first), first.job().columns());
            while (group.sides.size() < MAX_SIDES && !open.isEmpty()) {
                Side next = best(open, covered::countShared);
                Sketch sketch = requireNonNull(open.get(next));
                SideGroup larger = group.with(next);
                long cells = larger.cells();
                long added = cells - group.cells();
                double saved = covered.countShared(sketch)
                        * Sketch.rowsPerBit(tableRows)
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

    private static Side best(Map<Side, Sketch> sides, ToIntFunction<Sketch> merit) {
        Side best = null;
        int bestMerit = -1;
        for (Map.Entry<Side, Sketch> side : sides.entrySet()) {
            int candidate = merit.applyAsInt(side.getValue());
            if (candidate > bestMerit) {
                best = side.getKey();
                bestMerit = candidate;
            }
        }
        return requireNonNull(best);
    }

    private SideGroup with(Side side) {
        List<Side> more = new ArrayList<>(sides);
        more.add(side);
        Set<TableColumn> all = new LinkedHashSet<>(columns);
        all.addAll(side.job().columns());
        return new SideGroup(more, List.copyOf(all));
    }

    int signatures() {
        return 2 << sides.size();
    }

    private long cells() {
        return (long) cellsInOrder(columns) * signatures();
    }
}
