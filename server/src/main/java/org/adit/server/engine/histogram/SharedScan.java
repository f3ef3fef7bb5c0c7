package org.adit.server.engine.histogram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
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
record SharedScan(List<RowDelta> deltas, List<ColumnPack> packs) {
    /** More deltas in one scan would hardly ever pay, even where the signature has room for them. */
    private static final int MAX_DELTAS = 7;
    /** Larger tables miss the processor's cache on most increments. */
    private static final long MAX_BYTES = 1 << 19;
    /** The cost of clearing a cell and adding it up afterwards, in increments. */
    private static final int CELL_COST = 1;

    /** Packing reads all rows of a column, so the scans must count this share of the rows, and this many for each delta. */
    private static final double MIN_PACKED_SHARE = 0.2;

    private static final int MIN_PACKED_ROWS = 5_000;

    SharedScan {
        packs = widestFirst(packs);
    }

    private static List<ColumnPack> widestFirst(List<ColumnPack> packs) {
        List<ColumnPack> sorted = new ArrayList<>(packs);
        sorted.sort(Comparator.comparingInt(pack -> -pack.size()));
        return sorted;
    }

    /** The cells that each signature takes for these packs. */
    static int cellsFor(List<ColumnPack> packs) {
        return cellsInOrder(widestFirst(packs));
    }

    private static int cellsInOrder(List<ColumnPack> packs) {
        return CountTable.cellsFor(packs.stream().mapToInt(ColumnPack::size).toArray());
    }

    /** Columns are combined if the scans count enough rows to pay for that, and the larger tables fit. */
    private static Map<TableColumn, ColumnPack> packsOf(
            Map<RowDelta, RowSample> deltas, LaneLayout layout, long tableRows, long cells) {
        Set<TableColumn> columns = new LinkedHashSet<>();
        deltas.keySet().forEach(delta -> columns.addAll(delta.job().columns()));
        double rows = deltas.values().stream().mapToDouble(RowSample::count).sum() * RowSample.rowsPerBit(tableRows);
        List<ColumnPack> packs =
                rows >= Math.max(MIN_PACKED_SHARE * tableRows, (double) MIN_PACKED_ROWS * deltas.size())
                        ? ColumnPack.combined(columns)
                        : List.of();
        Map<TableColumn, ColumnPack> byColumn = new HashMap<>();
        for (ColumnPack pack :
                !packs.isEmpty() && (long) cellsFor(packs) * layout.signatures(1) * deltas.size() <= cells
                        ? packs
                        : ColumnPack.apart(columns)) {
            pack.members().forEach(column -> byColumn.put(column, pack));
        }
        return byColumn;
    }

    /** Groups the deltas of the jobs. {@code spareCells} limits the cells beyond those of counting each delta alone. */
    static List<SharedScan> of(
            List<HistogramJob> jobs, LaneLayout layout, long tableRows, int threads, long spareCells) {
        Map<RowDelta, RowSample> unassigned = new LinkedHashMap<>();
        jobs.forEach(job -> RowDelta.of(job).forEach(delta -> unassigned.put(delta, delta.sample())));
        Map<TableColumn, ColumnPack> packs = packsOf(unassigned, layout, tableRows, spareCells);
        Function<RowDelta, List<ColumnPack>> needed = delta -> delta.job().columns().stream()
                .map(column -> requireNonNull(packs.get(column)))
                .distinct()
                .toList();
        List<SharedScan> scans = new ArrayList<>();
        long cellsLeft = spareCells;
        int maxDeltas = Math.min(MAX_DELTAS, Signatures.MAX_SETS - layout.conditions());
        while (!unassigned.isEmpty()) {
            RowDelta first = best(unassigned, RowSample::count);
            RowSample covered = requireNonNull(unassigned.remove(first));
            SharedScan scan = new SharedScan(List.of(first), needed.apply(first));
            while (scan.deltas.size() < maxDeltas && !unassigned.isEmpty()) {
                RowDelta next = best(unassigned, covered::countShared);
                RowSample sample = requireNonNull(unassigned.get(next));
                SharedScan larger = scan.with(next, needed.apply(next));
                long cells = larger.cells(layout);
                long added = cells - scan.cells(layout);
                double saved = covered.countShared(sample) * RowSample.rowsPerBit(tableRows) * scan.packs.size();
                if (cells * layout.usedBytes() > MAX_BYTES
                        || added > cellsLeft
                        || saved < (double) added * threads * CELL_COST) {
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

    private SharedScan with(RowDelta delta, List<ColumnPack> needed) {
        List<RowDelta> more = new ArrayList<>(deltas);
        more.add(delta);
        Set<ColumnPack> all = new LinkedHashSet<>(packs);
        all.addAll(needed);
        return new SharedScan(more, List.copyOf(all));
    }

    private long cells(LaneLayout layout) {
        return (long) cellsInOrder(packs) * layout.signatures(deltas.size());
    }
}
