package org.adit.server.runtime;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Threads that help a caller. A search calls for help every millisecond or two, and waking a sleeping thread can take
 * as long, so a few that have just finished stay awake for a moment. Any thread may call.
 */
final class Helpers implements AutoCloseable {
    private static final long AWAKE_NANOS = 3_000_000;

    private final ExecutorService threads = Executors.newCachedThreadPool(
            Thread.ofPlatform().name("adit-worker-", 1).daemon().factory());
    private final Semaphore mayStayAwake;
    /** One slot for each thread that is awake and free. Whoever removes a slot owns it. */
    private final Queue<AtomicReference<@Nullable Runnable>> free = new ConcurrentLinkedQueue<>();

    Helpers(int maxAwake) {
        mayStayAwake = new Semaphore(maxAwake);
    }

    void execute(Runnable work) {
        AtomicReference<@Nullable Runnable> slot = free.poll();
        if (slot != null) {
            slot.set(work);
        } else {
            threads.execute(() -> {
                for (Runnable next = work; next != null; next = awaitMore()) {
                    next.run();
                }
            });
        }
    }

    private @Nullable Runnable awaitMore() {
        if (!mayStayAwake.tryAcquire()) {
            return null;
        }
        AtomicReference<@Nullable Runnable> slot = new AtomicReference<>();
        free.add(slot);
        long deadline = System.nanoTime() + AWAKE_NANOS;
        while (slot.get() == null && !(System.nanoTime() - deadline > 0 && free.remove(slot))) {
            giveWay();
        }
        mayStayAwake.release();
        return slot.get();
    }

    @SuppressWarnings("ThreadPriorityCheck") // Waiting must not keep a core from a thread that has work.
    static void giveWay() {
        Thread.yield();
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
