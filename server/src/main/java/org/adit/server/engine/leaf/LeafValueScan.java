package org.adit.server.engine.leaf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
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
import org.adit.server.storage.StoredColumn;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exact values in chosen bins of chosen leaves, with their rows of each class, in one pass over the rows.
 *
 * <p>In each block and for each wanted column, a leaf's rows are filtered by their one-byte bin numbers. The code and
 * class of each row that passes go into that bin's {@link LeafBinRows}. Afterwards the bins are sorted in parallel.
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
    private final Int2ObjectHashMap<List<WantedBins>> byLeaf = new Int2ObjectHashMap<>();
    private final @Nullable LeafBinRows[] collected;

    /** The bins of one column that are wanted in one leaf. */
    private static final class WantedBins {
        final TableColumn column;
        final Int2ObjectHashMap<LeafBinRows> byTableBin = new Int2ObjectHashMap<>();

        WantedBins(TableColumn column) {
            this.column = column;
        }
    }

    /**
     * One thread's view of some {@link WantedBins} in one segment: which of the segment's own bins are wanted, and
     * where their rows go.
     */
    private static final class Collector {
        final StoredColumn column;
        final byte[] isWanted = new byte[BinLayout.MAX_BINS];
        final LeafBinRows.Buffer[] buffers;

        Collector(WantedBins wanted, int segment) {
            column = wanted.column.segment(segment);
            buffers = new LeafBinRows.Buffer[column.layout().size()];
            wanted.byTableBin.forEachInt((tableBin, rows) -> {
                LeafBinRows.Buffer buffer = rows.buffer(segment);
                int end = wanted.column.firstSegmentBin(segment, tableBin + 1);
                for (int bin = wanted.column.firstSegmentBin(segment, tableBin); bin < end; bin++) {
                    isWanted[bin] = 1;
                    buffers[bin] = buffer;
                }
            });
        }
    }

    LeafValueScan(
            LeafRouter router, List<LeafBin> requests, List<LaneReader> readers, Columns columns, List<Block> blocks) {
        this.readers = readers;
        this.router = router;
        this.requests = requests;
        this.columns = columns;
        this.blocks = blocks;
        Map<List<Object>, WantedBins> known = new HashMap<>();
        this.collected =
                requests.stream().map(request -> rowsFor(request, known)).toArray(LeafBinRows[]::new);
    }

    private LeafBinRows rowsFor(LeafBin request, Map<List<Object>, WantedBins> known) {
        router.requireLeaf(request.leaf());
        TableColumn column = columns.get(request.column());
        column.requireBinOfValues(request.bin());
        WantedBins wanted = known.computeIfAbsent(List.of(request.leaf(), request.column()), absent -> {
            WantedBins added = new WantedBins(column);
            byLeaf.computeIfAbsent(request.leaf(), leaf -> new ArrayList<>()).add(added);
            return added;
        });
        return wanted.byTableBin.computeIfAbsent(request.bin(), absent -> new LeafBinRows(column, readers.size()));
    }

    void run(Workers workers, LongAdder rowsScanned, ObjIntConsumer<LeafValues> receiver) {
        workers.share(blocks.size(), tasks -> rowsScanned.add(scan(tasks)));
        byLeaf.clear();
        workers.forEach(requests.size(), index -> {
            LeafBinRows rows = requireNonNull(collected[index]);
            // Once a bin is answered, nothing must keep its rows.
            collected[index] = null;
            receiver.accept(rows.sorted(), index);
        });
    }

    private long scan(Workers.Tasks tasks) {
        Workspace work = Workspace.ofThisThread();
        long rows = 0;
        for (int index = tasks.next(); index >= 0; ) {
            int segment = blocks.get(index).segment();
            Int2ObjectHashMap<List<Collector>> collectors = new Int2ObjectHashMap<>();
            for (; index >= 0 && blocks.get(index).segment() == segment; index = tasks.next()) {
                LeafRouter.Route route = router.of(index);
                for (int run = 0; run < route.runs(); run++) {
                    List<WantedBins> wanted = byLeaf.get(route.leaf(run));
                    if (wanted != null) {
                        for (Collector collector : collectors.computeIfAbsent(
                                route.leaf(run),
                                absent -> wanted.stream()
                                        .map(one -> new Collector(one, segment))
                                        .toList())) {
                            rows += collect(collector, blocks.get(index), route, run, work);
                        }
                    }
                }
            }
        }
        return rows;
    }

    private int collect(Collector collector, Block block, LeafRouter.Route route, int run, Workspace work) {
        long bins = block.addressIn(collector.column.bins());
        int listed =
                LeafKernel.keepBins(bins, route.rows, route.start(run), route.end(run), collector.isWanted, work.rows);
        if (listed == 0) {
            return 0;
        }
        int count = router.readLabels(block, listed, work);
        CodeKernel.fetch(bins, 1, work.rows, count, work.bins);
        CodeKernel.fetch(
                block.addressIn(collector.column.codes()),
                collector.column.codes().width(),
                work.rows,
                count,
                work.codes);
        long[][] amounts = new long[readers.size()][];
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] = work.amounts(lane);
            readers.get(lane).readAmounts(block, work, count, amounts[lane]);
        }
        for (int i = 0; i < count; i++) {
            collector.buffers[work.bins[i]].add(work.codes[i], work.labels[i], amounts, i);
        }
        return count;
    }
}
