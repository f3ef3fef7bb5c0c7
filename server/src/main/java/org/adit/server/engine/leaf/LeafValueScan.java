package org.adit.server.engine.leaf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Codes;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exact values in chosen bins of chosen leaves, with their rows of each class, in one pass over the rows.
 *
 * <p>In each block and for each wanted column, the leaves' rows are filtered by their one-byte bin numbers. The codes and
 * classes of the few that pass lie far apart, so they are fetched for all leaves in one loop, in which the waits for memory overlap.
 * They go into their bin's {@link LeafBinRows}. Afterwards the bins are sorted in parallel.
 *
 * <p>It collects rows instead of counting by code, because a deep leaf has far fewer rows in a bin than the bin has
 * codes. So memory follows the rows in the wanted bins, and the caller must limit those.
 */
final class LeafValueScan {
    private final LeafRouter router;
    private final List<LeafBin> requests;
    private final List<LaneReader> readers;
    private final Columns columns;
    private final List<Block> blocks;
    /** By column, leaf and the table's bin. */
    private final Map<String, Int2ObjectHashMap<Int2ObjectHashMap<LeafBinRows>>> wanted = new HashMap<>();

    private final @Nullable LeafBinRows[] collected;

    /** One thread's view of the wanted bins of a leaf: which of a segment's own bins they are, and where their rows go. */
    private static final class Collector {
        final byte[] isWanted = new byte[BinLayout.MAX_BINS];
        final LeafBinRows.Buffer[] buffers;

        Collector(TableColumn column, Int2ObjectHashMap<LeafBinRows> byTableBin, int segment) {
            buffers = new LeafBinRows.Buffer[column.segment(segment).layout().size()];
            byTableBin.forEachInt((tableBin, rows) -> {
                int first = column.firstSegmentBin(segment, tableBin);
                int end = column.firstSegmentBin(segment, tableBin + 1);
                if (first < end) {
                    Arrays.fill(isWanted, first, end, (byte) 1);
                    Arrays.fill(buffers, first, end, rows.buffer(segment, first));
                }
            });
        }
    }

    /** The rows of one leaf among those that the workspace lists. */
    private record Run(Collector collector, int start, int end) {}

    LeafValueScan(
            LeafRouter router, List<LeafBin> requests, List<LaneReader> readers, Columns columns, List<Block> blocks) {
        this.readers = readers;
        this.router = router;
        this.requests = requests;
        this.columns = columns;
        this.blocks = blocks;
        this.collected = requests.stream().map(this::rowsFor).toArray(LeafBinRows[]::new);
    }

    private LeafBinRows rowsFor(LeafBin request) {
        router.requireLeaf(request.leaf());
        TableColumn column = columns.get(request.column());
        column.requireBinOfValues(request.bin());
        LeafBinRows rows = wanted.computeIfAbsent(request.column(), absent -> new Int2ObjectHashMap<>())
                .computeIfAbsent(request.leaf(), absent -> new Int2ObjectHashMap<>())
                .computeIfAbsent(request.bin(), absent -> new LeafBinRows(column, request, readers.size()));
        rows.alsoServe(request);
        return rows;
    }

    void run(Workers workers, LongAdder rowsScanned, ObjIntConsumer<LeafValues> receiver) {
        workers.share(blocks.size(), tasks -> rowsScanned.add(scan(tasks)));
        wanted.clear();
        workers.forEach(requests.size(), index -> {
            LeafBinRows rows = requireNonNull(collected[index]);
            // Once a bin is answered, nothing must keep its rows.
            collected[index] = null;
            receiver.accept(rows.sorted(), index);
        });
    }

    private long scan(Workers.Tasks tasks) {
        long rows = 0;
        for (int index = tasks.next(); index >= 0; ) {
            int segment = blocks.get(index).segment();
            List<ColumnScan> scans = new ArrayList<>();
            wanted.forEach((name, byLeaf) -> scans.add(new ColumnScan(columns.get(name), byLeaf, segment)));
            for (; index >= 0 && blocks.get(index).segment() == segment; index = tasks.next()) {
                LeafRouter.Route route = router.of(index);
                for (ColumnScan scan : scans) {
                    rows += scan.collect(blocks.get(index), route);
                }
            }
        }
        return rows;
    }

    /** One thread's work on one column in one segment. */
    private final class ColumnScan {
        private final TableColumn column;
        private final Int2ObjectHashMap<Int2ObjectHashMap<LeafBinRows>> byLeaf;
        private final int segment;
        private final Workspace work = Workspace.ofThisThread();
        private final Int2ObjectHashMap<Collector> collectors = new Int2ObjectHashMap<>();
        private final long[][] amounts = new long[readers.size()][];

        ColumnScan(TableColumn column, Int2ObjectHashMap<Int2ObjectHashMap<LeafBinRows>> byLeaf, int segment) {
            this.column = column;
            this.byLeaf = byLeaf;
            this.segment = segment;
            Arrays.setAll(amounts, work::amounts);
        }

        int collect(Block block, LeafRouter.Route route) {
            long bins = block.addressIn(column.segment(segment).bins());
            List<Run> runs = listWantedRows(bins, route);
            if (runs.isEmpty()) {
                return 0;
            }
            int listed = runs.getLast().end;
            Codes codes = column.segment(segment).codes();
            CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, listed, work.codes);
            CodeKernel.fetch(bins, 1, work.rows, listed, work.bins);
            int kept = 0;
            for (int i = 0; i < runs.size(); i++) {
                runs.set(i, keepWantedSlices(runs.get(i), kept));
                kept = runs.get(i).end;
            }
            router.readLabels(block, kept, work);
            for (int lane = 0; lane < amounts.length; lane++) {
                readers.get(lane).readAmounts(block, work, kept, amounts[lane]);
            }
            for (Run run : runs) {
                addToBins(run);
            }
            return listed;
        }

        private List<Run> listWantedRows(long bins, LeafRouter.Route route) {
            List<Run> runs = new ArrayList<>();
            for (int run = 0, listed = 0; run < route.runs(); run++) {
                Collector collector = collectorOf(route.leaf(run));
                if (collector != null) {
                    int end = LeafKernel.keepBins(
                            bins, route.rows, route.start(run), route.end(run), collector.isWanted, work.rows, listed);
                    if (end > listed) {
                        runs.add(new Run(collector, listed, end));
                        listed = end;
                    }
                }
            }
            return runs;
        }

        private @Nullable Collector collectorOf(int leaf) {
            Collector collector = collectors.get(leaf);
            if (collector == null && byLeaf.containsKey(leaf)) {
                collector = new Collector(column, requireNonNull(byLeaf.get(leaf)), segment);
                collectors.put(leaf, collector);
            }
            return collector;
        }

        /** Moves the rows that stay to a position that is not after the run's start. */
        private Run keepWantedSlices(Run run, int start) {
            int end = start;
            for (int i = run.start; i < run.end; i++) {
                int bin = work.bins[i];
                int code = work.codes[i];
                work.rows[end] = work.rows[i];
                work.bins[end] = bin;
                work.codes[end] = code;
                end += run.collector.buffers[bin].wants(code);
            }
            return new Run(run.collector, start, end);
        }

        private void addToBins(Run run) {
            for (int i = run.start; i < run.end; i++) {
                run.collector.buffers[work.bins[i]].add(work.codes[i], work.labels[i], amounts, i);
            }
        }
    }
}
