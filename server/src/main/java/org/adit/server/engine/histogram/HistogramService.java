package org.adit.server.engine.histogram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.engine.cache.CoverHistograms;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.Workers;

/**
 * Answers requests for the histograms of covers, and counts as few rows as it can for that. One thread calls.
 *
 * <p>Each batch of requests passes these steps:
 *
 * <ol>
 *   <li>Histograms in the {@link EngineCache} are taken from there. Each cover that lacks some becomes a {@link
 *       HistogramJob}.
 *   <li>{@link DifferencePlanner} gives each job a base: a similar cover whose histograms are known. Only the rows in
 *       which the two differ, the {@link RowDelta}s, are then counted.
 *   <li>Deltas that overlap are grouped into {@link SharedScan}s, which count a row once for all of them.
 *   <li>The threads take blocks in turn, and run every scan on each block with a {@link SharedScanCounter}.
 *   <li>Each job adds its deltas to its base, and the result goes into the cache.
 * </ol>
 *
 * <p>All amounts are integers, so the answer is the same for any plan and any number of threads. In the worst case no
 * two covers share a row, and each takes one increment for each of its rows in each column. The batches are small
 * enough for the threads' tables to fit the budget.
 */
public final class HistogramService {
    /** How many recently cached covers are tried as bases, beside each job's parent. */
    private static final int RECENT_BASES = 48;

    private final Columns columns;
    private final CoverStore covers;
    private final List<Block> blocks;
    private final Workers workers;
    private final long tableRows;
    private final long bytes;
    private final String version;
    private final EngineCache cache;
    private final LongAdder rowsScanned = new LongAdder();
    private long reused;

    public HistogramService(
            Columns columns,
            CoverStore covers,
            List<Block> blocks,
            Workers workers,
            String version,
            EngineCache cache,
            long bytes) {
        this.columns = columns;
        this.covers = covers;
        this.blocks = blocks;
        this.workers = workers;
        this.tableRows = blocks.stream().mapToLong(Block::rows).sum();
        this.bytes = bytes;
        this.version = version;
        this.cache = cache;
    }

    public long rowsScanned() {
        return rowsScanned.sum();
    }

    public long reused() {
        return reused;
    }

    public List<List<Histogram>> answer(List<HistogramRequest> requests, Lanes lanes) {
        List<List<Histogram>> answers = new ArrayList<>();
        long mostCells = 1;
        for (HistogramRequest request : requests) {
            mostCells = Math.max(
                    mostCells,
                    SharedScan.cellsFor(ColumnPack.apart(
                            request.columns().stream().map(columns::get).toList())));
        }
        LaneLayout layout = new LaneLayout(lanes);
        // A job has up to two deltas, each of which may need a table of its own.
        long cellsPerJob = Math.max(8, 2 * layout.signatures(1)) * mostCells;
        int batchSize = Math.clamp(cellsPerThread(layout) / cellsPerJob, 1, covers.batchSize());
        for (List<HistogramRequest> batch : Batches.of(requests, batchSize)) {
            Map<Cover, CoverHistograms> results = compute(batch, lanes);
            for (HistogramRequest request : batch) {
                CoverHistograms result = requireNonNull(results.get(request.cover()));
                answers.add(request.columns().stream()
                        .map(name -> result.get(columns.get(name)))
                        .toList());
            }
        }
        return answers;
    }

    /**
     * The cells that one thread's tables may take if each delta is scanned alone. That is a quarter of the memory, and
     * the larger tables of shared scans may take another quarter.
     */
    private long cellsPerThread(LaneLayout layout) {
        return bytes / 4 / layout.cellBytes() / workers.threads();
    }

    private Map<Cover, CoverHistograms> compute(List<HistogramRequest> requests, Lanes lanes) {
        Map<Cover, CoverHistograms> results = new HashMap<>();
        Map<Cover, Set<String>> lacking = new LinkedHashMap<>();
        for (HistogramRequest request : requests) {
            CoverHistograms found = cache.find(new EngineCache.Key(version, request.cover(), lanes), request.columns());
            CoverHistograms known = results.merge(request.cover(), found, CoverHistograms::with);
            for (String column : request.columns()) {
                if (known.has(column)) {
                    reused++;
                } else {
                    lacking.computeIfAbsent(request.cover(), cover -> new LinkedHashSet<>())
                            .add(column);
                }
            }
        }
        BiConsumer<Cover, Map<String, Histogram>> keep = (cover, histograms) -> {
            CoverHistograms more = requireNonNull(results.get(cover)).with(histograms);
            results.put(cover, more);
            cache.keep(new EngineCache.Key(version, cover, lanes), more, histograms);
        };
        if (lanes.added().stream().allMatch(Lane::isCount) && lacking.containsKey(Cover.ALL)) {
            keep.accept(Cover.ALL, ofWholeTable(List.copyOf(requireNonNull(lacking.remove(Cover.ALL))), lanes));
        }
        if (!lacking.isEmpty()) {
            for (HistogramJob job : scan(lacking, lanes, results)) {
                keep.accept(job.cover().cover(), job.finish());
                reused += job.base() == null ? 0 : job.columns().size();
            }
        }
        return results;
    }

    /**
     * The histograms of all rows. Their counts are stored with the table, so a lane that counts rows needs only a scan
     * of those rows, or of the others if they are fewer.
     */
    private Map<String, Histogram> ofWholeTable(List<String> names, Lanes lanes) {
        Map<String, Histogram> histograms = new HashMap<>();
        if (lanes.added().isEmpty()) {
            names.forEach(name -> histograms.put(name, columns.get(name).storedCounts()));
            return histograms;
        }
        // Evaluating the cover of all rows caches it, which makes it available as a base to subtract from.
        covers.rowsOf(Cover.ALL);
        List<List<Histogram>> byLane = answer(
                IntStream.range(0, lanes.size())
                        .mapToObj(lane -> new HistogramRequest(lanes.get(lane).rows(), names))
                        .toList(),
                Lanes.ROWS);
        for (int i = 0; i < names.size(); i++) {
            int column = i;
            histograms.put(
                    names.get(i),
                    new Histogram(byLane.stream()
                            .map(lane -> countsOf(lane.get(column)))
                            .toArray(long[][]::new)));
        }
        return histograms;
    }

    private static long[] countsOf(Histogram histogram) {
        long[] counts = new long[histogram.size()];
        Arrays.setAll(counts, histogram::count);
        return counts;
    }

    /** Counts the histograms that are lacking, and returns the jobs in an order in which each comes after its base. */
    private List<HistogramJob> scan(Map<Cover, Set<String>> lacking, Lanes lanes, Map<Cover, CoverHistograms> results) {
        List<LaneReader> readers = LaneReader.ofAdded(new LaneLayout(lanes).read(), columns, covers, blocks);
        List<HistogramJob> jobs = new ArrayList<>();
        for (CoverStore.Evaluated cover : covers.evaluate(List.copyOf(lacking.keySet()))) {
            jobs.add(new HistogramJob(
                    cover,
                    requireNonNull(lacking.get(cover.cover())).stream()
                            .map(columns::get)
                            .toList(),
                    lanes.size()));
        }
        Function<HistogramJob, HistogramJob.KnownCover> onceCounted = job -> {
            Cover cover = job.cover().cover();
            Set<String> counted = requireNonNull(lacking.get(cover));
            return new HistogramJob.KnownCover(
                    job.cover(),
                    column -> counted.contains(column) || CoverHistograms.conditionFixing(cover, column) != null,
                    column -> requireNonNull(results.get(cover)).get(column));
        };
        List<HistogramJob> ordered = DifferencePlanner.plan(jobs, basesFor(jobs, lanes), onceCounted, tableRows);
        LaneLayout layout = new LaneLayout(lanes);
        List<SharedScan> scans = SharedScan.of(ordered, layout, tableRows, workers.threads(), cellsPerThread(layout));
        workers.share(blocks.size(), tasks -> count(scans, layout, readers, tasks));
        return ordered;
    }

    /** Serves all scans on a block before moving on, so that the block's columns come from memory once. */
    private void count(List<SharedScan> scans, LaneLayout layout, List<LaneReader> readers, Workers.Tasks tasks) {
        for (int block = tasks.next(); block >= 0; ) {
            int segment = blocks.get(block).segment();
            PackedBlock packed = new PackedBlock();
            List<SharedScanCounter> counters = scans.stream()
                    .map(scan -> new SharedScanCounter(scan, layout, readers, segment, packed))
                    .toList();
            for (; block >= 0 && blocks.get(block).segment() == segment; block = tasks.next()) {
                for (SharedScanCounter counter : counters) {
                    rowsScanned.add(counter.count(blocks.get(block)));
                }
            }
            counters.forEach(SharedScanCounter::finish);
        }
    }

    private List<HistogramJob.KnownCover> basesFor(List<HistogramJob> jobs, Lanes lanes) {
        Set<Cover> candidates = new LinkedHashSet<>();
        jobs.forEach(job -> candidates.add(job.cover().parent()));
        cache.recentHistograms(
                        key -> key.version().equals(version) && key.lanes().equals(lanes), RECENT_BASES)
                .forEach(entry -> candidates.add(entry.getKey().cover()));
        List<HistogramJob.KnownCover> bases = new ArrayList<>();
        for (Cover cover : candidates) {
            CoverHistograms histograms = cache.inMemory(new EngineCache.Key(version, cover, lanes));
            CoverStore.Evaluated rows = covers.find(cover);
            if (histograms != null && rows != null) {
                bases.add(new HistogramJob.KnownCover(rows, histograms::has, histograms::get));
            }
        }
        return bases;
    }
}
