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
            int bins = columns.get(i).segments().stream()
                    .mapToInt(segment -> segment.layout().size())
                    .max()
                    .orElse(1);
            firstCells[i + 1] = Math.toIntExact(firstCells[i] + (long) bins * slices * classes);
        }
    }

    static int cellBytes(int addedLanes) {
        return Integer.BYTES + addedLanes * Long.BYTES;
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
                        countRun(
                                block,
                                addresses,
                                count,
                                tables.computeIfAbsent(route.leaf(run), absent -> new ThreadTable()),
                                work);
                    }
                }
            }
            tables.forEachInt((leaf, table) -> byNode[leaf].add(table, segment));
        }
    }

    private void countRun(Block block, long[] addresses, int listed, ThreadTable target, Workspace work) {
        int[] table = target.counts;
        int[] labels = work.labels;
        router.classes().read(block, work.rows, listed, labels);
        int count = LeafKernel.toLabels(work.rows, labels, listed);
        for (int i = 0; i < count; i++) {
            table[labels[i]]++;
        }
        for (int column = 0; column < addresses.length; column++) {
            if (slices == 1) {
                LeafKernel.count(addresses[column], work.rows, labels, count, classes, table, firstCells[column]);
                continue;
            }
            Codes codes = columns.get(column).segment(block.segment()).codes();
            CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, count, work.codes);
            LeafKernel.countSlices(
                    addresses[column],
                    columns.get(column).sliceStarts(block.segment()),
                    work.rows,
                    work.codes,
                    labels,
                    count,
                    classes,
                    table,
                    firstCells[column]);
        }
        if (!readers.isEmpty()) {
            sumLanes(block, addresses, count, target.sums, work);
        }
        rowsScanned.add(count);
    }

    /** Uses the rows and labels that {@link #countRun} left in the workspace. */
    private void sumLanes(Block block, long[] addresses, int count, long[][] sums, Workspace work) {
        for (int lane = 0; lane < sums.length; lane++) {
            long[] amounts = work.amounts(lane);
            readers.get(lane).readAmounts(block, work, count, amounts);
            for (int i = 0; i < count; i++) {
                sums[lane][work.labels[i]] += amounts[i];
            }
        }
        for (int column = 0; column < addresses.length; column++) {
            if (slices == 1) {
                CodeKernel.fetch(addresses[column], 1, work.rows, count, work.bins);
            } else {
                Codes codes = columns.get(column).segment(block.segment()).codes();
                CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, count, work.bins);
                LeafKernel.toSlices(
                        addresses[column],
                        columns.get(column).sliceStarts(block.segment()),
                        work.rows,
                        work.bins,
                        count);
            }
            for (int lane = 0; lane < sums.length; lane++) {
                LeafKernel.sum(
                        work.bins, work.labels, work.amounts(lane), count, classes, sums[lane], firstCells[column]);
            }
        }
    }

    /** One thread's counts and sums for one leaf in one segment. */
    private final class ThreadTable {
        final int[] counts = new int[firstCells[columns.size()]];
        final long[][] sums = new long[readers.size()][counts.length];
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
            int[] table = counted.counts;
            Arrays.setAll(byClass, label -> byClass[label] + table[label]);
            for (int lane = 0; lane < sumsByClass.length; lane++) {
                addRange(counted.sums[lane], 0, sumsByClass[lane], 0, classes);
            }
            int cells = slices * classes;
            for (int i = 0; i < byColumn.length; i++) {
                TableColumn column = columns.get(i);
                for (int bin = column.segment(segment).layout().size() - 1; bin >= 0; bin--) {
                    int target = column.tableBin(segment, bin) * cells;
                    for (int cell = 0; cell < cells; cell++) {
                        byColumn[i][target + cell] += table[firstCells[i] + bin * cells + cell];
                    }
                    for (int lane = 0; lane < sumsByColumn.length; lane++) {
                        addRange(counted.sums[lane], firstCells[i] + bin * cells, sumsByColumn[lane][i], target, cells);
                    }
                }
            }
        }

        private static void addRange(long[] source, int from, long[] target, int to, int length) {
            for (int i = 0; i < length; i++) {
                target[to + i] += source[from + i];
            }
        }
    }
}
