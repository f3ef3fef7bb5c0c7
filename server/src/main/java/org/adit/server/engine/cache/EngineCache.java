package org.adit.server.engine.cache;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Result;
import org.adit.server.engine.select.CoverCache;
import org.adit.server.runtime.LruCache;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * The covers and histograms that engines keep, under their table's version, so that a changed table never gets an old
 * answer. Any number of engines and threads may share one.
 */
public final class EngineCache {
    private static final int MAX_MISSES = 3;
    /** About what the key of a figure takes. */
    private static final int FIGURE_BYTES = 1 << 10;

    private final CoverCache covers;

    private final LruCache<Key, CoverHistograms> histograms;
    private final LruCache<FigureKey, Double> figures;
    /** Whole answers are kept here too, because the persistent cache writes them only later. */
    private final LruCache<String, byte[]> answers;

    private final PersistentCache persistent;
    private final LongAdder memoryHits = new LongAdder();
    private final LongAdder diskHits = new LongAdder();
    private final LongAdder misses = new LongAdder();

    public record Key(String version, Cover cover, Lanes lanes) {
        /**
         * The start of each column's name in the persistent cache. Covers and lanes quote their text, so different keys
         * never give the same name.
         */
        String prefix() {
            return version + "\n" + cover + "\n"
                    + lanes.added().stream().map(Key::nameOf).toList() + "\n";
        }

        private static String nameOf(Lane lane) {
            List<String> factors = lane.factors().stream()
                    .map(factor -> Quoting.name(factor.column()) + " " + factor.origin())
                    .toList();
            return "(" + lane.rows() + ") " + factors + " " + lane.scale() + " " + lane.shuffle();
        }
    }

    private record FigureKey(String version, Record key) {}

    public EngineCache(long heapBytes, PersistentCache persistent) {
        this.covers = new CoverCache(heapBytes * 4 / 5);
        this.histograms = new LruCache<>(heapBytes / 5, CoverHistograms::bytes);
        this.figures = new LruCache<>(heapBytes / 100, figure -> FIGURE_BYTES);
        this.answers = new LruCache<>(heapBytes / 100, bytes -> bytes.length);
        this.persistent = persistent;
    }

    /** For a command that has the budget to itself, and keeps nothing afterwards. */
    public static EngineCache forOneCommand(MemoryBudget budget) {
        return new EngineCache(budget.heapBytes() * 6 / 10, PersistentCache.NONE);
    }

    public CoverCache covers() {
        return covers;
    }

    /** Frees the memory of a version that has been replaced. Its last readers recompute what they need. */
    public void retire(String version) {
        covers.removeVersion(version);
        histograms.removeIf(key -> key.version().equals(version));
        figures.removeIf(key -> key.version().equals(version));
    }

    /** Gives the heap back. What running statements hold themselves stays. */
    public void clear() {
        covers.clear();
        histograms.removeIf(key -> true);
        figures.removeIf(key -> true);
        answers.removeIf(key -> true);
    }

    @Nullable
    public CoverHistograms inMemory(Key key) {
        return histograms.get(key);
    }

    public List<Map.Entry<Key, CoverHistograms>> recentHistograms(Predicate<Key> wanted, int limit) {
        return histograms.recent(wanted, limit);
    }

    /**
     * The cover's cached histograms. Those of these columns that memory lacks are looked up in the persistent cache.
     */
    public CoverHistograms find(Key key, List<String> columns) {
        CoverHistograms known =
                Objects.requireNonNullElseGet(histograms.get(key), () -> new CoverHistograms(key.cover()));
        List<String> lacking =
                columns.stream().filter(column -> !known.has(column)).toList();
        Map<String, Histogram> found = new HashMap<>();
        if (!lacking.isEmpty() && !persistent.equals(PersistentCache.NONE)) {
            String prefix = key.prefix();
            // A cover's columns are stored together, so after a few misses the rest are not there either.
            for (int i = 0; i < lacking.size() && i - found.size() < MAX_MISSES; i++) {
                byte[] bytes = persistent.get(prefix + lacking.get(i));
                if (bytes != null) {
                    found.put(lacking.get(i), decode(bytes, key.lanes().size()));
                }
            }
        }
        memoryHits.add(columns.size() - lacking.size());
        diskHits.add(found.size());
        misses.add(lacking.size() - found.size());
        if (found.isEmpty()) {
            return known;
        }
        CoverHistograms more = known.with(found);
        histograms.put(key, more);
        return more;
    }

    /** Caches all of a cover's histograms in memory, and writes the newly counted ones to the persistent cache. */
    public void keep(Key key, CoverHistograms all, Map<String, Histogram> added) {
        histograms.put(key, all);
        persistent.put(() -> {
            String prefix = key.prefix();
            return added.entrySet().stream()
                    .collect(Collectors.toMap(entry -> prefix + entry.getKey(), entry -> encode(entry.getValue())));
        });
    }

    /** Writes all bins of lane 0, then all bins of lane 1, and so on. */
    private static byte[] encode(Histogram histogram) {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * histogram.lanes() * histogram.size());
        for (int lane = 0; lane < histogram.lanes(); lane++) {
            for (int bin = 0; bin < histogram.size(); bin++) {
                bytes.putLong(histogram.amount(lane, bin));
            }
        }
        return bytes.array();
    }

    private static Histogram decode(byte[] encoded, int lanes) {
        LongBuffer numbers = ByteBuffer.wrap(encoded).asLongBuffer();
        long[][] amounts = new long[lanes][numbers.remaining() / lanes];
        for (long[] lane : amounts) {
            numbers.get(lane);
        }
        return new Histogram(amounts);
    }

    /** A figure that a miner has worked out from this version. It is kept only in memory. */
    public double figure(String version, Record key, DoubleSupplier computation) {
        FigureKey inVersion = new FigureKey(version, key);
        Double figure = figures.get(inVersion);
        if (figure == null) {
            figure = computation.getAsDouble();
            figures.put(inVersion, figure);
        }
        return figure;
    }

    /**
     * Returns the cached result of a whole command and repeats its warnings, or else computes and caches it. The name
     * must include the table's version.
     */
    public Result answer(Supplier<String> naming, Reporter reporter, Function<Reporter, Result> computation) {
        if (persistent.equals(PersistentCache.NONE)) {
            return computation.apply(reporter);
        }
        String name = naming.get();
        byte[] kept = answers.get(name);
        if (kept != null) {
            memoryHits.increment();
        } else {
            persistent.awaitOpen();
            kept = persistent.get(name);
            diskHits.add(kept == null ? 0 : 1);
        }
        if (kept != null) {
            return RecordedAnswer.replay(kept, reporter);
        }
        RecordedAnswer recording = new RecordedAnswer(reporter);
        Result result = computation.apply(recording);
        recording.encode(result).ifPresent(bytes -> {
            answers.put(name, bytes);
            persistent.put(() -> Map.of(name, bytes));
        });
        return result;
    }

    public void report(BiConsumer<String, Long> counters) {
        counters.accept("cache_hits", memoryHits.sum() + diskHits.sum());
        counters.accept("cache_hits_on_disk", diskHits.sum());
        counters.accept("cache_misses", misses.sum());
        counters.accept("cache_memory_bytes", covers.bytes() + histograms.bytes());
    }
}
