package org.adit.server.session;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.cache.ChronicleCache;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cache.PersistentCache;
import org.adit.server.runtime.Cancellation;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.MemoryPool;
import org.adit.server.runtime.Workers;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.SpillFolder;
import org.jspecify.annotations.Nullable;

/** What all sessions on one data folder share: tables, threads, kept results and the budget. Any thread may call. */
public final class Host implements AutoCloseable {
    /** A statement that runs no search or load takes at most this part of the working memory. */
    private static final int SHORT_PARTS = 64;

    final HostSettings settings;
    final Disk disk;
    final DataFolder data;
    final Temporaries temporaries;
    final Scheduler scheduler;
    /** Where uploads, spilled temporaries and directly mined files go. */
    final Path scratchFolder;
    /** Null where statements see only their uploads and the import folder. */
    final @Nullable FileSource localFiles;

    private final Workers workers;
    private final EngineCache engineCache;
    private final @Nullable ChronicleCache cache;
    private final MemoryPool memory;
    private final @Nullable HeapGuard heapGuard;
    private final Map<Long, Running> running = new ConcurrentHashMap<>();
    private final AtomicLong statements = new AtomicLong();
    private final AtomicInteger sessions = new AtomicInteger();

    /** A statement that has started. Only its outermost function is shown to others. */
    record Running(String function, Cancellation cancellation) {}

    private Host(
            HostSettings settings,
            Disk disk,
            DataFolder data,
            Path scratchFolder,
            @Nullable FileSource localFiles,
            @Nullable ChronicleCache cache) {
        this.settings = settings;
        this.disk = disk;
        this.data = data;
        this.scratchFolder = scratchFolder;
        this.localFiles = localFiles;
        this.cache = cache;
        this.workers = new Workers(settings.threads());
        long heap = settings.budget().heapBytes();
        this.engineCache = new EngineCache(heap * 2 / 5, cache == null ? PersistentCache.NONE : cache);
        data.onReplaced(engineCache::retire);
        this.temporaries = new Temporaries(heap / 4, new SpillFolder(disk, scratchFolder));
        long budget = settings.budget().bytes();
        this.memory = new MemoryPool(
                localFiles != null
                        ? budget
                        : Math.min(budget / 2, Runtime.getRuntime().maxMemory() / 8 * 3),
                budget,
                engineCache::clear);
        this.scheduler = new Scheduler(memory, localFiles == null, this::noteFreed);
        // An embedding program's heap is its own affair.
        this.heapGuard = localFiles != null
                ? null
                : new HeapGuard(() -> {
                    engineCache.clear();
                    scheduler.relieveHeap();
                });
    }

    private void noteFreed() {
        if (heapGuard != null) {
            heapGuard.forgetPastCollections();
        }
    }

    /** A server's host. It owns the data folder, and reads and writes nothing outside that and the import folder. */
    public static Host serving(HostSettings settings, Disk disk, Consumer<String> warn) {
        DataFolder data = new DataFolder(disk, settings.dataFolder()).own();
        try {
            Path scratch = data.root().resolve("scratch");
            disk.createFolder(scratch);
            new SpillFolder(disk, scratch).clear();
            ChronicleCache cache = settings.cacheBytes() == 0
                    ? null
                    : new ChronicleCache(data.root().resolve("cache"), settings.cacheBytes(), warn);
            return new Host(settings, disk, data, scratch, null, cache);
        } catch (RuntimeException e) {
            data.close();
            throw e;
        }
    }

    /** A host inside a user's own process, which reads any file and locks the data folder only to change it. */
    public static Host embedded(Path dataFolder, int threads, MemoryBudget budget, Disk disk, Path temporaryFolder) {
        HostSettings settings =
                new HostSettings(dataFolder, threads, budget, null, List.of(), 0, Long.MAX_VALUE, Duration.ZERO);
        return new Host(
                settings,
                disk,
                new DataFolder(disk, dataFolder).keepingOpen(),
                temporaryFolder,
                FileSource.local(InputStream.nullInputStream(), System.getenv()),
                null);
    }

    public Path scratchFolder() {
        return scratchFolder;
    }

    public Session openSession() {
        sessions.incrementAndGet();
        return new Session(this, sessions::decrementAndGet);
    }

    /** For a program that embeds the engine. */
    public Context context(Reporter reporter) {
        return context(requireNonNull(localFiles), new Cancellation(), reporter);
    }

    Context context(FileSource files, Cancellation cancellation, Reporter reporter) {
        MemoryPool.Lease lease = memory.lease(memory.capacity() / (localFiles != null ? 1 : SHORT_PARTS));
        MemoryBudget share = new MemoryBudget(lease.share(), lease);
        ResourceScope resources = new ResourceScope();
        resources.onClose(lease::close);
        return new Context(
                disk,
                data,
                scratchFolder,
                files,
                workers.limitedTo(workers.threads(), cancellation),
                share,
                engineCache,
                reporter,
                resources,
                null);
    }

    long started(Running statement) {
        long id = statements.incrementAndGet();
        running.put(id, statement);
        return id;
    }

    void ended(long id) {
        running.remove(id);
    }

    void cancel(long id) {
        Running statement = running.get(id);
        if (statement == null) {
            throw Arguments.bad("no statement " + id + " is running; stats lists those that are");
        }
        statement.cancellation().cancel("cancelled from another connection");
    }

    Result stats() {
        Result.Builder result = Result.builder().field("name", Field.Style.TEXT).field("value", Field.Style.COUNT);
        BiConsumer<String, Long> counters = (name, value) -> result.row(name, value);
        Runtime runtime = Runtime.getRuntime();
        counters.accept("memory_budget_bytes", settings.budget().bytes());
        counters.accept("memory_heap_bytes", runtime.totalMemory() - runtime.freeMemory());
        counters.accept("connections", (long) sessions.get());
        counters.accept("statements", statements.get());
        scheduler.report(counters);
        temporaries.report(counters);
        engineCache.report(counters);
        Map<Long, Running> others = new TreeMap<>(running);
        others.values().removeIf(statement -> statement.function().equals("stats"));
        counters.accept("running", (long) others.size());
        others.forEach((id, statement) -> counters.accept(
                "running_" + id + "_" + statement.function() + "_ms",
                statement.cancellation().elapsed().toMillis()));
        return result.build();
    }

    /** Call when all sessions are closed. */
    @Override
    public void close() {
        if (cache != null) {
            cache.close();
        }
        if (heapGuard != null) {
            heapGuard.close();
        }
        workers.close();
        data.close();
    }
}
