package org.adit.server.engine.histogram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.Workers;

/**
 * Answers requests for the exact values inside bins, which a search needs where the best cut may lie within one. One
 * thread calls.
 *
 * <p>The requests for one column are sorted by bin, and neighbouring bins are grouped into one {@link BinValueScan}, as
 * far as its counters stay in the processor's cache. The scans run in parallel, the longest first. Each reads its
 * column's bins for the whole table, so the worst case is many requests for bins that lie far apart.
 */
public final class ValueService {
    /** Counters beyond this many no longer stay in a core's cache. */
    private static final long CACHED_COUNTERS = 1 << 17;
    /** A scan reads the whole column of bins, so it is worth counting a few unwanted ones to save another. */
    private static final int MAX_GAP = 3;
    /** Leaves a whole column in enough scans for several threads. */
    private static final int MAX_BINS = 32;

    private final Columns columns;
    private final CoverStore covers;
    private final List<Block> blocks;
    private final Workers workers;
    private final long bytes;
    private final LongAdder rowsScanned = new LongAdder();

    public ValueService(Columns columns, CoverStore covers, List<Block> blocks, Workers workers, long bytes) {
        this.columns = columns;
        this.covers = covers;
        this.blocks = blocks;
        this.workers = workers;
        this.bytes = bytes;
    }

    public long rowsScanned() {
        return rowsScanned.sum();
    }

    public void answer(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        long maxCounters = bytes / workers.threads() / ((long) Long.BYTES * Math.max(2, lanes.size()));
        Map<Cover, List<Integer>> byCover = new LinkedHashMap<>();
        for (int index = 0; index < requests.size(); index++) {
            byCover.computeIfAbsent(requests.get(index).cover(), cover -> new ArrayList<>())
                    .add(index);
        }
        for (List<Cover> batch : Batches.of(List.copyOf(byCover.keySet()), covers.batchSize())) {
            List<LaneReader> readers = LaneReader.ofAdded(lanes, columns, covers, blocks);
            Map<String, List<BinValueScan.Request>> byColumn = new LinkedHashMap<>();
            for (CoverStore.Evaluated cover : covers.evaluate(batch)) {
                for (int index : requireNonNull(byCover.get(cover.cover()))) {
                    BinRequest request = requests.get(index);
                    columns.get(request.column()).requireBinOfValues(request.bin());
                    byColumn.computeIfAbsent(request.column(), column -> new ArrayList<>())
                            .add(new BinValueScan.Request(index, request.bin(), cover.rows()));
                }
            }
            List<BinValueScan> scans = new ArrayList<>();
            byColumn.forEach((column, wanted) -> scans.addAll(group(columns.get(column), wanted, maxCounters)));
            scans.sort(Comparator.comparingLong(BinValueScan::cost).reversed());
            workers.forEach(
                    scans.size(), scan -> rowsScanned.add(scans.get(scan).run(blocks, readers, receiver)));
        }
    }

    private List<BinValueScan> group(TableColumn column, List<BinValueScan.Request> wanted, long maxCounters) {
        wanted.sort(Comparator.comparingInt(BinValueScan.Request::bin));
        List<BinValueScan> scans = new ArrayList<>();
        for (BinValueScan.Request request : wanted) {
            if (scans.isEmpty() || !canJoin(scans.getLast(), request, maxCounters)) {
                scans.add(new BinValueScan(column));
            }
            scans.getLast().add(request);
        }
        return scans;
    }

    private boolean canJoin(BinValueScan scan, BinValueScan.Request request, long maxCounters) {
        int gap = request.bin() - scan.lastBin();
        long counters = scan.countersWith(request);
        // On a huge column the counters of even one bin leave the cache, and then fewer passes matter more.
        long cached = Math.max(CACHED_COUNTERS, (long) Words.BLOCK_ROWS * blocks.size() / 128);
        return counters <= maxCounters
                && (gap == 0 || (gap <= MAX_GAP && scan.bins() < MAX_BINS && counters <= cached));
    }
}
