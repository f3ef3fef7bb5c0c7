package org.adit.server.runtime;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a fixed number of threads, the caller's among them. Any thread may call. */
public final class Workers implements AutoCloseable {
    private static final long AWAKE_WAIT_NANOS = 2_000_000;

    private final int threads;
    private final Helpers helpers;
    private final Cancellation cancellation;

    public Workers(int threads) {
        this(
                threads,
                new Helpers(Math.min(threads, Runtime.getRuntime().availableProcessors()) - 1),
                new Cancellation());
    }

    private Workers(int threads, Helpers helpers, Cancellation cancellation) {
        this.threads = threads;
        this.helpers = helpers;
        this.cancellation = cancellation;
    }

    /** The tasks that one thread takes. */
    public interface Tasks {
        /** The next task, or -1 when none is left or another thread has failed. Throws if the work is cancelled. */
        int next();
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

    /** Starts work on another thread, and does not wait for it. */
    void inBackground(Runnable work) {
        helpers.execute(work);
    }

    /** Starts the tasks in ascending order. */
    public void forEach(int count, IntConsumer task) {
        run(new Job(count, 1), tasks -> {
            for (int index = tasks.next(); index >= 0; index = tasks.next()) {
                task.accept(index);
            }
        });
    }

    /**
     * Calls the worker once on each thread, so that it can keep state across its tasks. A thread starts on a range of
     * its own and then helps with the others. So passes over the same blocks mostly find them in the same core's cache.
     */
    public void share(int count, Consumer<Tasks> worker) {
        run(new Job(count, Math.clamp(count, 1, threads)), worker);
    }

    /**
     * Returns when all threads have ended, also after a failure, because they may be reading memory that the caller is
     * about to release. The first failure is thrown.
     */
    private void run(Job job, Consumer<Tasks> worker) {
        int helping = Math.clamp(job.count, 1, threads) - 1;
        Semaphore ended = new Semaphore(0);
        // A helper that is not there by the time the caller has finished is not waited for.
        AtomicInteger places = new AtomicInteger(helping);
        try {
            for (int helper = 0; helper < helping; helper++) {
                helpers.execute(() -> {
                    int place = places.getAndDecrement();
                    if (place > 0) {
                        job.serve(place, worker);
                        ended.release();
                    }
                });
            }
            job.serve(0, worker);
        } finally {
            awaitHelpers(ended, helping - places.getAndSet(0));
        }
        job.rethrowFailure();
    }

    /** Helpers end within one task of the caller, and being woken can take longer than that. */
    private static void awaitHelpers(Semaphore ended, int helpers) {
        long deadline = System.nanoTime() + AWAKE_WAIT_NANOS;
        while (ended.availablePermits() < helpers && System.nanoTime() - deadline < 0) {
            Helpers.giveWay();
        }
        ended.acquireUninterruptibly(helpers);
    }

    @Override
    public void close() {
        helpers.close();
    }

    /** The tasks of one call, in ranges of equal length. */
    private final class Job {
        private final int count;
        private final AtomicIntegerArray taken;
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Job(int count, int ranges) {
            this.count = count;
            this.taken = new AtomicIntegerArray(ranges);
        }

        void serve(int place, Consumer<Tasks> worker) {
            try {
                worker.accept(() -> next(place));
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        }

        private int next(int place) {
            cancellation.check();
            for (int i = 0; i < taken.length() && failure.get() == null; i++) {
                int range = (place + i) % taken.length();
                int index = start(range) + taken.getAndIncrement(range);
                if (index < start(range + 1)) {
                    return index;
                }
            }
            return -1;
        }

        private int start(int range) {
            return (int) ((long) count * range / taken.length());
        }

        void rethrowFailure() {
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
