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
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.server.engine.cache.CoverHistograms;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.lanes.Weights;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.Workers;

/** Answers histogram requests from kept results where it can, and scans for the rest. One thread calls. */
public final class HistogramService {
    /** How many kept covers are tried as bases, beside the parents. */
    private static final int RECENT_BASES = 48;

    private final Columns columns;
    private final CoverStore covers;
    private final List<Block> blocks;
    private final Workers workers;
    private final long tableRows;
    private final long cellsPerThread;
    private final String version;
    private final EngineCache reuse;
    private final LongAdder rowsScanned = new LongAdder();
    private long reused;

    public HistogramService(
            Columns columns,
            CoverStore covers,
            List<Block> blocks,
            Workers workers,
            String version,
            EngineCache reuse,
            long bytes) {
        this.columns = columns;
        this.covers = covers;
        this.blocks = blocks;
        this.workers = workers;
        this.tableRows = blocks.stream().mapToLong(Block::rows).sum();
        // A quarter for the tables that any scan needs, where a job has two sides of four signatures, and a quarter for
        // sharing.
        this.cellsPerThread = bytes / 4 / SharedScan.CELL_BYTES / workers.threads();
        this.version = version;
        this.reuse = reuse;
    }

    public long rowsScanned() {
        return rowsScanned.sum();
    }

    public long reused() {
        return reused;
    }

    public List<List<Histogram>> answer(List<HistogramRequest> requests, Measure measure) {
        List<List<Histogram>> answers = new ArrayList<>();
        long mostCells = 1;
        for (HistogramRequest request : requests) {
            mostCells = Math.max(
                    mostCells,
                    SharedScan.cellsFor(
                            request.columns().stream().map(columns::get).toList()));
        }
        int batchSize = Math.clamp(cellsPerThread / (8 * mostCells), 1, covers.batchSize());
        for (List<HistogramRequest> batch : Batches.of(requests, batchSize)) {
            Map<Cover, CoverHistograms> results = compute(batch, measure);
            for (HistogramRequest request : batch) {
                CoverHistograms result = requireNonNull(results.get(request.cover()));
                answers.add(request.columns().stream()
                        .map(name -> result.get(columns.get(name)))
                        .toList());
            }
        }
        return answers;
    }

    private Map<Cover, CoverHistograms> compute(List<HistogramRequest> requests, Measure measure) {
        Map<Cover, CoverHistograms> results = new HashMap<>();
        Map<Cover, Set<String>> lacking = new LinkedHashMap<>();
        for (HistogramRequest request : requests) {
            CoverHistograms found =
                    reuse.find(new EngineCache.Key(version, request.cover(), measure), request.columns());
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
            reuse.keep(new EngineCache.Key(version, cover, measure), more, histograms);
        };
        if (!(measure instanceof Measure.Sum) && lacking.containsKey(Cover.ALL)) {
            keep.accept(Cover.ALL, ofWholeTable(List.copyOf(requireNonNull(lacking.remove(Cover.ALL))), measure));
        }
        if (!lacking.isEmpty()) {
            for (HistogramJob job : scan(lacking, measure, results)) {
                keep.accept(job.cover().cover(), job.finish());
                reused += job.base() == null ? 0 : job.columns().size();
            }
        }
        return results;
    }

    /** The table's counts are stored, so only the smaller of a class and the rest needs counting. */
    private Map<String, Histogram> ofWholeTable(List<String> names, Measure measure) {
        Map<String, Histogram> histograms = new HashMap<>();
        if (!(measure instanceof Measure.Membership split)) {
            names.forEach(name -> histograms.put(name, columns.get(name).storedCounts()));
            return histograms;
        }
        // Keeps the root as a base to subtract from.
        covers.rowsOf(Cover.ALL);
        List<List<Histogram>> counted = answer(
                List.of(new HistogramRequest(Cover.ALL, names), new HistogramRequest(split.members(), names)),
                Measure.NONE);
        for (int i = 0; i < names.size(); i++) {
            histograms.put(
                    names.get(i),
                    new Histogram(
                            countsOf(counted.get(0).get(i)),
                            countsOf(counted.get(1).get(i))));
        }
        return histograms;
    }

    private static long[] countsOf(Histogram histogram) {
        long[] counts = new long[histogram.size()];
        Arrays.setAll(counts, histogram::count);
        return counts;
    }

    /** Counts what is lacking, and returns the jobs in the order in which to finish them into the results. */
    private List<HistogramJob> scan(
            Map<Cover, Set<String>> lacking, Measure measure, Map<Cover, CoverHistograms> results) {
        Weights weights = Weights.of(measure, columns, covers, blocks);
        List<HistogramJob> jobs = new ArrayList<>();
        for (CoverStore.Evaluated cover : covers.evaluate(List.copyOf(lacking.keySet()))) {
            jobs.add(new HistogramJob(
                    cover,
                    requireNonNull(lacking.get(cover.cover())).stream()
                            .map(columns::get)
                            .toList()));
        }
        Function<HistogramJob, HistogramJob.Known> outcome = job -> {
            Cover cover = job.cover().cover();
            Set<String> counted = requireNonNull(lacking.get(cover));
            return new HistogramJob.Known(
                    job.cover(),
                    column -> counted.contains(column) || CoverHistograms.fixing(cover, column) != null,
                    column -> requireNonNull(results.get(cover)).get(column));
        };
        List<HistogramJob> ordered = DifferencePlanner.plan(jobs, basesFor(jobs, measure), outcome, tableRows);
        List<SharedScan> groups = SharedScan.of(ordered, tableRows, workers.threads(), cellsPerThread);
        workers.share(blocks.size(), tasks -> count(groups, weights, tasks));
        return ordered;
    }

    /** Serves all groups on a block before moving on, so that the block's columns come from memory once. */
    private void count(List<SharedScan> groups, Weights weights, Workers.Tasks tasks) {
        for (int block = tasks.next(); block >= 0; ) {
            int segment = blocks.get(block).segment();
            List<SharedScanCounter> counters = groups.stream()
                    .map(group -> new SharedScanCounter(group, weights, segment))
                    .toList();
            for (; block >= 0 && blocks.get(block).segment() == segment; block = tasks.next()) {
                for (SharedScanCounter counter : counters) {
                    rowsScanned.add(counter.count(block, blocks.get(block)));
                }
            }
            counters.forEach(SharedScanCounter::finish);
        }
    }

    private List<HistogramJob.Known> basesFor(List<HistogramJob> jobs, Measure measure) {
        Set<Cover> candidates = new LinkedHashSet<>();
        jobs.forEach(job -> candidates.add(job.cover().parent()));
        reuse.recentHistograms(
                        key -> key.version().equals(version) && key.measure().equals(measure), RECENT_BASES)
                .forEach(entry -> candidates.add(entry.getKey().cover()));
        List<HistogramJob.Known> bases = new ArrayList<>();
        for (Cover cover : candidates) {
            CoverHistograms histograms = reuse.inMemory(new EngineCache.Key(version, cover, measure));
            CoverStore.Evaluated rows = covers.find(cover);
            if (histograms != null && rows != null) {
                bases.add(new HistogramJob.Known(rows, histograms::has, histograms::get));
            }
        }
        return bases;
    }
}
