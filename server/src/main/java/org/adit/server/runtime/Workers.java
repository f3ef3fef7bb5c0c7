package org.adit.server.runtime;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a fixed number of threads, the caller's among them. Any thread may call. */
public final class Workers implements AutoCloseable {
    private final int threads;
    private final ExecutorService helpers;
    private final Cancellation cancellation;

    public Workers(int threads) {
        this(
                threads,
                Executors.newCachedThreadPool(
                        Thread.ofPlatform().name("adit-worker-", 1).daemon().factory()),
                new Cancellation());
    }

    private Workers(int threads, ExecutorService helpers, Cancellation cancellation) {
        this.threads = threads;
        this.helpers = helpers;
        this.cancellation = cancellation;
    }

    /** The same threads for work that takes at most this many and can be stopped. Close only the original. */
    public Workers limitedTo(int maxThreads, Cancellation stop) {
        return new Workers(Math.min(threads, maxThreads), helpers, stop);
    }

    public Cancellation cancellation() {
        return cancellation;
    }

    public int threads() {
        return threads;
    }

    public void forEach(int count, IntConsumer task) {
        share(count, tasks -> {
            for (int index = tasks.next(); index >= 0; index = tasks.next()) {
                task.accept(index);
            }
        });
    }

    /**
     * Calls the worker once on each thread, so that it can keep state across the tasks it
     * takes. Returns when all have ended, also after a failure, because they may be reading memory that the caller
     * is about to release. The first failure is thrown.
     */
    public void share(int count, Consumer<Tasks> worker) {
        Tasks tasks = new Tasks(count, cancellation);
        int helping = Math.max(0, Math.min(count, threads) - 1);
        Semaphore ended = new Semaphore(0);
        int started = 0;
        try {
            for (; started < helping; started++) {
                helpers.execute(() -> {
                    tasks.serve(worker);
                    ended.release();
                });
            }
            tasks.serve(worker);
        } finally {
            awaitHelpers(ended, started);
        }
        tasks.rethrowFailure();
    }

    /** Helpers mostly end within microseconds of the caller, and being woken takes longer than that. */
    private static void awaitHelpers(Semaphore ended, int helpers) {
        long deadline = System.nanoTime() + 200_000;
        while (ended.availablePermits() < helpers && System.nanoTime() - deadline < 0) {
            Thread.onSpinWait();
        }
        ended.acquireUninterruptibly(helpers);
    }

    @Override
    public void close() {
        helpers.shutdown();
    }

    /** The tasks of one call, which its threads take in ascending order. */
    public static final class Tasks {
        private final int count;
        private final AtomicInteger taken = new AtomicInteger();
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        private final Cancellation cancellation;

        private Tasks(int count, Cancellation cancellation) {
            this.cancellation = cancellation;
            this.count = count;
        }

        /** The next task, or -1 when none is left or another thread has failed. Throws if the work is cancelled. */
        public int next() {
            cancellation.check();
            int index = taken.getAndIncrement();
            return index >= 0 && index < count && failure.get() == null ? index : -1;
        }

        private void serve(Consumer<Tasks> worker) {
            try {
                worker.accept(this);
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        }

        private void rethrowFailure() {
            Throwable first = failure.get();
            if (first instanceof RuntimeException exception) {
                throw exception;
            }
            if (first instanceof Error error) {
                throw error;
            }
        }
    }
}
