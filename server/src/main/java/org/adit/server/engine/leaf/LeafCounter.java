package org.adit.server.engine.leaf;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Codes;
import org.agrona.collections.Int2ObjectHashMap;

/** Counts columns by bin or slice, and class, in many leaves together, in one pass if the threads' tables fit the budget. */
final class LeafCounter {
    private final LeafRouter routes;
    private final List<TableColumn> columns;
    private final List<Block> blocks;
    private final Workers workers;
    private final int classes;
    /** Of a bin: one, or {@link Bins#SLICES}. */
    private final int slices;

    private final LongAdder rowsScanned;
    /** Where each column starts in a thread's table for a leaf, after the totals. The last is the table's size. */
    private final int[] firstCells;

    LeafCounter(
            LeafRouter routes,
            List<TableColumn> columns,
            int slices,
            List<Block> blocks,
            Workers workers,
            LongAdder rowsScanned) {
        this.routes = routes;
        this.columns = columns;
        this.slices = slices;
        this.blocks = blocks;
        this.workers = workers;
        this.rowsScanned = rowsScanned;
        this.classes = routes.partition().classCount();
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

    List<LeafHistograms> count(List<Integer> leaves, long bytes) {
        leaves.forEach(routes::requireLeaf);
        long tableBytes = Math.max(
                1, (long) Integer.BYTES * firstCells[columns.size()] * Math.min(workers.threads(), blocks.size()));
        Map<Integer, LeafHistograms> counted = new HashMap<>();
        for (List<Integer> pass : Batches.of(
                leaves.stream().distinct().toList(), Math.clamp(bytes / tableBytes, 1, Integer.MAX_VALUE / 2))) {
            Totals[] byNode = new Totals[routes.partition().nodes()];
            pass.forEach(leaf -> byNode[leaf] = new Totals());
            workers.share(blocks.size(), tasks -> scan(byNode, tasks));
            pass.forEach(leaf -> counted.put(leaf, new LeafHistograms(byNode[leaf].byClass, byNode[leaf].byColumn)));
        }
        return leaves.stream().map(leaf -> requireNonNull(counted.get(leaf))).toList();
    }

    private void scan(Totals[] byNode, Workers.Tasks tasks) {
        Workspace work = Workspace.ofThisThread();
        long[] addresses = new long[columns.size()];
        for (int index = tasks.next(); index >= 0; ) {
            int segment = blocks.get(index).segment();
            Int2ObjectHashMap<int[]> tables = new Int2ObjectHashMap<>();
            for (; index >= 0 && blocks.get(index).segment() == segment; index = tasks.next()) {
                Block block = blocks.get(index);
                LeafRouter.Route route = routes.of(index);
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
                                tables.computeIfAbsent(route.leaf(run), absent -> new int[firstCells[columns.size()]]),
                                work);
                    }
                }
            }
            tables.forEachInt((leaf, table) -> byNode[leaf].add(table, segment));
        }
    }

    private void countRun(Block block, long[] addresses, int listed, int[] table, Workspace work) {
        int[] labels = work.labels;
        routes.classes().read(block, work.rows, listed, labels);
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
        rowsScanned.add(count);
    }

    /** One leaf's counts in the table's bins. */
    private final class Totals {
        private final int[] byClass = new int[classes];
        private final int[][] byColumn = columns.stream()
                .map(column -> new int[column.bins().size() * slices * classes])
                .toArray(int[][]::new);

        synchronized void add(int[] table, int segment) {
            Arrays.setAll(byClass, label -> byClass[label] + table[label]);
            int cells = slices * classes;
            for (int i = 0; i < byColumn.length; i++) {
                TableColumn column = columns.get(i);
                for (int bin = column.segment(segment).layout().size() - 1; bin >= 0; bin--) {
                    int target = column.tableBin(segment, bin) * cells;
                    for (int cell = 0; cell < cells; cell++) {
                        byColumn[i][target + cell] += table[firstCells[i] + bin * cells + cell];
                    }
                }
            }
        }
    }
}
