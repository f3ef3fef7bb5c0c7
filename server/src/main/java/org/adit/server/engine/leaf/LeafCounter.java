package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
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
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Counts the class histograms of many leaves in one pass over the rows, and sums any added lanes in the same cells. It
 * counts by bin, or by slice, which is one of the {@link Bins#SLICES} parts of a bin.
 *
 * <p>Threads take blocks in turn. {@link LeafRouter} lists a block's rows by leaf. Those of the wanted leaves are
 * counted column after column, so that a column's part of the block is fetched from memory once for all leaves. A thread has one
 * table for each leaf that it meets:
 *
 * <pre>
 * column 0: bin 0, bin 1, ... | column 1: bin 0, bin 1, ... | ...
 * </pre>
 *
 * Each bin or slice has a cell for each class. Without columns the table is a single bin. The bins are the segment's own, and
 * are mapped to the table's when the thread leaves the segment and adds its tables to the leaves' totals.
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
        firstCells[0] = columns.isEmpty() ? classes : 0;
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
        LeafHistograms[] counted = new LeafHistograms[router.partition().nodes()];
        for (List<Integer> pass : Batches.of(
                leaves.stream().distinct().toList(), Math.clamp(bytes / tableBytes, 1, Integer.MAX_VALUE / 2))) {
            LeafTotals[] byNode = new LeafTotals[counted.length];
            workers.forEach(
                    pass.size(), i -> byNode[pass.get(i)] = new LeafTotals(columns, slices, classes, readers.size()));
            workers.share(blocks.size(), tasks -> scan(byNode, tasks));
            workers.forEach(pass.size(), i -> counted[pass.get(i)] = byNode[pass.get(i)].toHistograms());
        }
        return leaves.stream().map(leaf -> counted[leaf]).toList();
    }

    private void scan(LeafTotals[] byNode, Workers.Tasks tasks) {
        for (int index = tasks.next(); index >= 0; ) {
            SegmentScan scan = new SegmentScan(blocks.get(index).segment(), byNode);
            for (; index >= 0 && blocks.get(index).segment() == scan.segment; index = tasks.next()) {
                scan.count(blocks.get(index));
            }
            scan.addToTotals();
        }
    }

    /** One thread's counts for one leaf in one segment. With lanes, the counts stand among the sums. */
    private final class Table {
        final int[] counts = new int[readers.isEmpty() ? firstCells[columns.size()] : 0];
        final long[] sums =
                new long[readers.isEmpty() ? 0 : Math.multiplyExact(firstCells[columns.size()], 1 + readers.size())];
    }

    /** The rows of one leaf among those that the workspace lists. */
    private record Run(Table table, int start, int end) {}

    /** One thread's work in one segment. */
    private final class SegmentScan {
        private final int segment;
        private final LeafTotals[] byNode;
        private final Workspace work = Workspace.ofThisThread();
        private final Int2ObjectHashMap<Table> tables = new Int2ObjectHashMap<>();
        private final List<Run> runs = new ArrayList<>();
        private final long[] bins = new long[columns.size()];
        private final long[][] amounts = new long[readers.size()][];
        private final List<SliceFinder> sliceFinders = new ArrayList<>();

        SegmentScan(int segment, LeafTotals[] byNode) {
            this.segment = segment;
            this.byNode = byNode;
            Arrays.setAll(amounts, work::amounts);
            if (slices > 1) {
                columns.forEach(column -> sliceFinders.add(new SliceFinder(column, segment)));
            }
        }

        void count(Block block) {
            int listed = listWantedRows(router.of(block.index()));
            rowsScanned.add(listed);
            router.readLabels(block, listed, work);
            for (int lane = 0; lane < amounts.length; lane++) {
                readers.get(lane).readAmounts(block, work, listed, amounts[lane]);
            }
            for (int column = 0; column < bins.length; column++) {
                bins[column] =
                        block.addressIn(columns.get(column).segment(segment).bins());
            }
            for (int column = slices == 1 ? countSeveralAtOnce() : 0; column < bins.length; column++) {
                if (slices == 1) {
                    CodeKernel.fetch(bins[column], 1, work.rows, listed, work.bins);
                } else {
                    sliceFinders.get(column).find(block, work.rows, listed, work.bins);
                }
                countListedBins(firstCells[column]);
            }
            if (columns.isEmpty()) {
                Arrays.fill(work.bins, 0, listed, 0);
                countListedBins(0);
            }
        }

        private int listWantedRows(LeafRouter.Route route) {
            runs.clear();
            int listed = 0;
            for (int run = 0; run < route.runs(); run++) {
                if (byNode[route.leaf(run)] != null) {
                    int count = route.end(run) - route.start(run);
                    System.arraycopy(route.rows, route.start(run), work.rows, listed, count);
                    runs.add(new Run(
                            tables.computeIfAbsent(route.leaf(run), absent -> new Table()), listed, listed + count));
                    listed += count;
                }
            }
            return listed;
        }

        /** Counts the first columns with the kernels that take several, and returns how many those were. */
        private int countSeveralAtOnce() {
            int column = 0;
            for (; amounts.length == 0 && column + 4 <= bins.length; column += 4) {
                for (Run run : runs) {
                    LeafKernel.countFour(
                            bins,
                            firstCells,
                            column,
                            work.rows,
                            work.labels,
                            run.start,
                            run.end,
                            classes,
                            run.table.counts);
                }
            }
            for (; classes == 1 && amounts.length == 2 && column + 3 <= bins.length; column += 3) {
                for (Run run : runs) {
                    LeafKernel.sumThree(
                            bins, firstCells, column, work.rows, amounts, run.start, run.end, run.table.sums);
                }
            }
            return column;
        }

        private void countListedBins(int first) {
            for (Run run : runs) {
                if (amounts.length == 0) {
                    LeafKernel.count(work.bins, work.labels, run.start, run.end, classes, run.table.counts, first);
                } else {
                    LeafKernel.sum(work.bins, work.labels, amounts, run.start, run.end, classes, run.table.sums, first);
                }
            }
        }

        void addToTotals() {
            tables.forEachInt((leaf, table) -> byNode[leaf].add(table.counts, table.sums, firstCells, segment));
        }
    }
}
