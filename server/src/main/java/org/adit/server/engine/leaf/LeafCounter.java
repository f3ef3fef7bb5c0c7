package org.adit.server.engine.leaf;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Codes;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Counts the class histograms of many leaves in one pass over the rows, and sums any added lanes in the same cells. It
 * counts by bin, or by slice, which is one of the {@link Bins#SLICES} parts of a bin.
 *
 * <p>Threads take blocks in turn. {@link LeafRouter} lists a block's rows by leaf, and each leaf's rows are counted
 * column after column. A thread has one table for each leaf that it meets:
 *
 * <pre>
 * total of each class | column 0: bin 0, bin 1, ... | column 1: bin 0, bin 1, ... | ...
 * </pre>
 *
 * Each bin or slice has a cell for each class. The bins are the segment's own, and are mapped to the table's when the
 * thread leaves the segment and adds its tables to the leaves' totals.
 *
 * <p>A pass takes one increment for each row and column. Its memory is the product of leaves, threads, bins of all
 * columns and classes. If that exceeds the budget, the leaves are divided among several passes.
 */
final class LeafCounter {
    private final LeafRouter router;
    private final List<TableColumn> columns;
    private final List<Block> blocks;
    private final Workers workers;
    private final int classes;
    /** The slices of a bin: one, or {@link Bins#SLICES}. */
    private final int slices;

    private final List<LaneReader> readers;
    private final LongAdder rowsScanned;
    /** Where each column starts in a thread's table for a leaf. The last entry is the table's size. */
    private final int[] firstCells;

    LeafCounter(
            LeafRouter router,
            List<TableColumn> columns,
            int slices,
            List<LaneReader> readers,
            List<Block> blocks,
            Workers workers,
            LongAdder rowsScanned) {
        this.router = router;
        this.columns = columns;
        this.slices = slices;
        this.readers = readers;
        this.blocks = blocks;
        this.workers = workers;
        this.rowsScanned = rowsScanned;
        this.classes = router.partition().classCount();
        this.firstCells = new int[columns.size() + 1];
        firstCells[0] = classes;
        for (int i = 0; i < columns.size(); i++) {
            int bins = columns.get(i).mostSegmentBins();
            firstCells[i + 1] = Math.toIntExact(firstCells[i] + (long) bins * slices * classes);
        }
    }

    static int cellBytes(int addedLanes) {
        return addedLanes == 0 ? Integer.BYTES : (1 + addedLanes) * Long.BYTES;
    }

    List<LeafHistograms> count(List<Integer> leaves, long bytes) {
        leaves.forEach(router::requireLeaf);
        long tableBytes = Math.max(
                1,
                (long) cellBytes(readers.size())
                        * firstCells[columns.size()]
                        * Math.min(workers.threads(), blocks.size()));
        Map<Integer, LeafHistograms> counted = new HashMap<>();
        for (List<Integer> pass : Batches.of(
                leaves.stream().distinct().toList(), Math.clamp(bytes / tableBytes, 1, Integer.MAX_VALUE / 2))) {
            LeafTotals[] byNode = new LeafTotals[router.partition().nodes()];
            pass.forEach(leaf -> byNode[leaf] = new LeafTotals());
            workers.share(blocks.size(), tasks -> scan(byNode, tasks));
            pass.forEach(leaf -> counted.put(leaf, byNode[leaf].toHistograms()));
        }
        return leaves.stream().map(leaf -> requireNonNull(counted.get(leaf))).toList();
    }

    private void scan(LeafTotals[] byNode, Workers.Tasks tasks) {
        Workspace work = Workspace.ofThisThread();
        long[] addresses = new long[columns.size()];
        for (int index = tasks.next(); index >= 0; ) {
            int segment = blocks.get(index).segment();
            int[][] sliceStarts = columns.stream()
                    .map(column -> slices == 1 ? new int[0] : column.sliceStarts(segment))
                    .toArray(int[][]::new);
            Int2ObjectHashMap<ThreadTable> tables = new Int2ObjectHashMap<>();
            for (; index >= 0 && blocks.get(index).segment() == segment; index = tasks.next()) {
                Block block = blocks.get(index);
                LeafRouter.Route route = router.of(index);
                Arrays.setAll(
                        addresses,
                        column -> block.addressIn(
                                columns.get(column).segment(segment).bins()));
                for (int run = 0; run < route.runs(); run++) {
                    if (byNode[route.leaf(run)] != null) {
                        int count = route.end(run) - route.start(run);
                        System.arraycopy(route.rows, route.start(run), work.rows, 0, count);
                        ThreadTable table = tables.computeIfAbsent(route.leaf(run), absent -> new ThreadTable());
                        count = router.readLabels(block, count, work);
                        if (readers.isEmpty()) {
                            countRun(block, addresses, sliceStarts, count, table.counts, work);
                        } else {
                            sumRun(block, addresses, sliceStarts, count, table.sums, work);
                        }
                        rowsScanned.add(count);
                    }
                }
            }
            tables.forEachInt((leaf, table) -> byNode[leaf].add(table, segment));
        }
    }

    /** Counts the rows and labels that the workspace lists. */
    private void countRun(Block block, long[] addresses, int[][] sliceStarts, int count, int[] table, Workspace work) {
        int column = 0;
        for (; slices == 1 && column + 4 <= addresses.length; column += 4) {
            LeafKernel.countFour(addresses, firstCells, column, work.rows, work.labels, count, classes, table);
        }
        for (; column < addresses.length; column++) {
            if (slices == 1) {
                LeafKernel.count(addresses[column], work.rows, work.labels, count, classes, table, firstCells[column]);
            } else {
                fetchCodes(column, block, count, work);
                LeafKernel.countSlices(
                        addresses[column],
                        sliceStarts[column],
                        work.rows,
                        work.bins,
                        work.labels,
                        count,
                        classes,
                        table,
                        firstCells[column]);
            }
        }
        for (int i = 0; addresses.length == 0 && i < count; i++) {
            table[work.labels[i]]++;
        }
    }

    private void fetchCodes(int column, Block block, int count, Workspace work) {
        Codes codes = columns.get(column).segment(block.segment()).codes();
        CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, count, work.bins);
    }

    /** The same with lanes. */
    private void sumRun(Block block, long[] addresses, int[][] sliceStarts, int count, long[] table, Workspace work) {
        long[][] amounts = new long[readers.size()][];
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] = work.amounts(lane);
            readers.get(lane).readAmounts(block, work, count, amounts[lane]);
        }
        int column = 0;
        for (; slices == 1 && classes == 1 && amounts.length == 2 && column + 3 <= addresses.length; column += 3) {
            LeafKernel.sumThree(addresses, firstCells, column, work.rows, amounts, count, table);
        }
        for (; column < addresses.length; column++) {
            if (slices == 1) {
                CodeKernel.fetch(addresses[column], 1, work.rows, count, work.bins);
            } else {
                fetchCodes(column, block, count, work);
                LeafKernel.toSlices(addresses[column], sliceStarts[column], work.rows, work.bins, count);
            }
            LeafKernel.sum(work.bins, work.labels, amounts, count, classes, table, firstCells[column]);
        }
        if (addresses.length == 0) {
            LeafKernel.sum(work.labels, work.labels, amounts, count, 0, table, 0);
        }
    }

    /** One thread's counts for one leaf in one segment. With lanes, the counts stand among the sums. */
    private final class ThreadTable {
        final int[] counts = new int[readers.isEmpty() ? firstCells[columns.size()] : 0];
        final long[] sums =
                new long[readers.isEmpty() ? 0 : Math.multiplyExact(firstCells[columns.size()], 1 + readers.size())];
    }

    /** One leaf's counts in the table's bins. */
    private final class LeafTotals {
        private final int[] byClass = new int[classes];
        private final int[][] byColumn = columns.stream()
                .map(column -> new int[column.bins().size() * slices * classes])
                .toArray(int[][]::new);

        private final long[][] sumsByClass = new long[readers.size()][classes];
        private final long[][][] sumsByColumn = readers.stream()
                .map(lane ->
                        Stream.of(byColumn).map(cells -> new long[cells.length]).toArray(long[][]::new))
                .toArray(long[][][]::new);

        LeafHistograms toHistograms() {
            return new LeafHistograms(byClass, byColumn, sumsByClass, sumsByColumn);
        }

        synchronized void add(ThreadTable counted, int segment) {
            int cells = slices * classes;
            for (int label = 0; byColumn.length == 0 && label < classes; label++) {
                addToClass(counted, label, label);
            }
            for (int i = 0; i < byColumn.length; i++) {
                TableColumn column = columns.get(i);
                for (int bin = column.segment(segment).layout().size() - 1; bin >= 0; bin--) {
                    int target = column.tableBin(segment, bin) * cells;
                    for (int cell = 0, from = firstCells[i] + bin * cells; cell < cells; cell++, from++) {
                        byColumn[i][target + cell] += countIn(counted, from);
                        for (int lane = 0; lane < sumsByColumn.length; lane++) {
                            sumsByColumn[lane][i][target + cell] +=
                                    counted.sums[from * (1 + readers.size()) + 1 + lane];
                        }
                        // Every row is in one bin of the first column.
                        if (i == 0) {
                            addToClass(counted, from, cell % classes);
                        }
                    }
                }
            }
        }

        private int countIn(ThreadTable counted, int cell) {
            return readers.isEmpty() ? counted.counts[cell] : (int) counted.sums[cell * (1 + readers.size())];
        }

        private void addToClass(ThreadTable counted, int cell, int label) {
            byClass[label] += countIn(counted, cell);
            for (int lane = 0; lane < sumsByClass.length; lane++) {
                sumsByClass[lane][label] += counted.sums[cell * (1 + readers.size()) + 1 + lane];
            }
        }
    }
}
