package org.adit.server.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.Cancellation;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.MemoryPool;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a statement's work may run, and with how much memory. Any thread may call.
 *
 * <p>Searches, loads and short work each have places of their own, so that none waits behind another kind. How long a
 * search will take is not known beforehand. So while all places for searches are taken, a new one gets a trial of {@link
 * #TRIAL} in one of a few extra places. If that is not enough, it is stopped, joins the queue, and starts again there.
 */
final class Scheduler {
    static final int SEARCHES = 8;
    static final Duration TRIAL = Duration.ofSeconds(2);
    private static final int TRIALS = 4;
    private static final int LOADS = 8;
    private static final int SHORT_STATEMENTS = 32;
    /** A longer result may be mined as it is read, which is no short work. */
    private static final int MAX_TRIAL_ROWS = 10_000;

    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration NOTICEABLE = Duration.ofSeconds(1);

    private final MemoryPool memory;
    private final boolean isShared;
    private final Runnable onFreed;
    private final Semaphore searches = new Semaphore(SEARCHES, true);
    private final Semaphore trials = new Semaphore(TRIALS, true);
    private final Semaphore loads = new Semaphore(LOADS, true);
    private final Semaphore shortWork = new Semaphore(SHORT_STATEMENTS, true);
    private final Map<MemoryPool.Lease, Cancellation> longWork = Collections.synchronizedMap(new LinkedHashMap<>());
    private final AtomicInteger waiting = new AtomicInteger();

    /**
     * A scheduler with all places free.
     *
     * @param isShared whether statements divide the pool; otherwise each comes with the whole budget
     * @param onFreed is told when a search or a load has given back its memory
     */
    Scheduler(MemoryPool memory, boolean isShared, Runnable onFreed) {
        this.memory = memory;
        this.isShared = isShared;
        this.onFreed = onFreed;
    }

    <T> T runShort(Context context, Supplier<T> work) {
        return runIn(shortWork, context, work);
    }

    <T> T runLoad(Context context, Function<Context, T> work) {
        return runIn(loads, context, () -> work.apply(withMemory(context, context.reporter(), context.resources())));
    }

    /**
     * Runs a verb when its turn has come. A search keeps its place until the context's resources are closed.
     *
     * @param onPlace is given the context of a search that keeps a place
     */
    Result run(PreparedVerb<?, ?> verb, Context context, Consumer<Context> onPlace) {
        Verb.Effort effort = verb.effort();
        if (effort != Verb.Effort.SEARCH) {
            return effort == Verb.Effort.SHORT
                    ? runShort(context, () -> verb.run(context))
                    : runLoad(context, verb::run);
        }
        // What has been stored cannot be tried again.
        if (verb.stores()) {
            await(context, searches);
        } else if (await(context, searches, trials).equals(trials)) {
            try {
                Optional<Result> whole = tryBriefly(context, verb);
                if (whole.isPresent()) {
                    return whole.get();
                }
            } finally {
                trials.release();
            }
            await(context, searches);
        }
        context.resources().onClose(searches::release);
        Context placed = withMemory(context, context.reporter(), context.resources());
        onPlace.accept(placed);
        return verb.run(placed);
    }

    private <T> T runIn(Semaphore places, Context context, Supplier<T> work) {
        await(context, places);
        try {
            return work.get();
        } finally {
            Engine.releaseThread();
            places.release();
        }
    }

    private Context withMemory(Context context, Reporter reporter, ResourceScope scope) {
        if (!isShared) {
            return context.forAttempt(context.budget(), reporter, scope);
        }
        MemoryPool.Lease lease = memory.lease();
        longWork.put(lease, context.workers().cancellation());
        scope.onClose(() -> {
            onFreed.run();
            longWork.remove(lease);
            lease.close();
        });
        return context.forAttempt(new MemoryBudget(lease.share(), lease), reporter, scope);
    }

    /** Gives nothing, and has said nothing, if the verb needs more than a trial. */
    private Optional<Result> tryBriefly(Context context, PreparedVerb<?, ?> verb) {
        Cancellation cancellation = context.workers().cancellation();
        HeldReports reports = new HeldReports();
        cancellation.startTrial(TRIAL);
        try (ResourceScope scope = new ResourceScope()) {
            Optional<Result> whole = ifFewRows(verb.run(withMemory(context, reports, scope)));
            whole.ifPresent(any -> reports.sendTo(context.reporter()));
            return whole;
        } catch (AditException failure) {
            if (failure.code() != ErrorCode.CANCELLED || !cancellation.isTrialOver()) {
                reports.sendTo(context.reporter());
                throw failure;
            }
            return Optional.empty();
        } finally {
            cancellation.endTrial();
            Engine.releaseThread();
        }
    }

    private static Optional<Result> ifFewRows(Result result) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Rows.slice(result.rows(), 0, MAX_TRIAL_ROWS + 1).forEach(rows::add);
        return rows.size() > MAX_TRIAL_ROWS ? Optional.empty() : Optional.of(result.withRows(rows));
    }

    /** Takes a place of the first kind that has one, and says so if that took long. */
    private Semaphore await(Context context, Semaphore... kinds) {
        Cancellation cancellation = context.workers().cancellation();
        long started = System.nanoTime();
        waiting.incrementAndGet();
        try {
            for (long patience = 0; ; patience = POLL.toNanos() / kinds.length) {
                cancellation.check();
                for (Semaphore places : kinds) {
                    if (places.tryAcquire(patience, TimeUnit.NANOSECONDS)) {
                        Duration waited = Duration.ofNanos(System.nanoTime() - started);
                        if (waited.compareTo(NOTICEABLE) > 0) {
                            context.reporter()
                                    .warn("waited " + Cancellation.seconds(waited)
                                            + " s in the queue behind other statements");
                        }
                        return places;
                    }
                    cancellation.addWaiting(Duration.ofNanos(patience));
                }
                context.reporter().progress("Waiting for other statements", 0, 1);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AditException(ErrorCode.CANCELLED, "interrupted", e);
        } finally {
            waiting.decrementAndGet();
        }
    }

    /** Ends the search or load that has reserved most, or else the newest, so that the others can go on. */
    void relieveHeap() {
        synchronized (longWork) {
            longWork.entrySet().stream()
                    .reduce((older, newer) ->
                            older.getKey().reserved() > newer.getKey().reserved() ? older : newer)
                    .ifPresent(
                            work -> work.getValue()
                                    .fail(
                                            ErrorCode.OUT_OF_MEMORY,
                                            "stopped because the server's heap is full; ask for less, or raise the heap, as in ADIT_JAVA_OPTS=-Xmx8g"));
        }
    }

    void report(BiConsumer<String, Long> counters) {
        counters.accept("memory_working_bytes", memory.used());
        counters.accept("waiting", (long) waiting.get());
    }
}
