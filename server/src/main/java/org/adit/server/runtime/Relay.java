package org.adit.server.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on all threads and hands over what they produce in the tasks' order, keeping only a little in memory. One
 * thread reads, and closing stops the work.
 */
public final class Relay<T> implements Iterator<T>, AutoCloseable {
    private static final long MAX_WAITING_BYTES = 1 << 22;

    private final Cancellation cancellation;
    private final int tasks;
    private final AtomicInteger claimed = new AtomicInteger();
    private final Map<Integer, Deque<Parcel<T>>> waiting = new HashMap<>();
    private final BitSet finished = new BitSet();
    private int current;
    private long waitingBytes;
    private @Nullable Throwable failure;
    private volatile boolean closed;
    private final Semaphore ended = new Semaphore(0);

    private record Parcel<T>(T content, int bytes) {}

    private Relay(int tasks, Cancellation cancellation) {
        this.tasks = tasks;
        this.cancellation = cancellation;
    }

    /** Each thread asks once for what it does with a task's number. */
    public static <T> Relay<T> start(Workers workers, int tasks, Function<Relay<T>.Outlet, IntConsumer> worker) {
        Relay<T> relay = new Relay<>(tasks, workers.cancellation());
        workers.inBackground(() -> {
            try {
                workers.forEach(workers.threads(), thread -> relay.serve(worker));
            } catch (RuntimeException | Error e) {
                relay.fail(e);
            } finally {
                relay.ended.release();
            }
        });
        return relay;
    }

    private void serve(Function<Relay<T>.Outlet, IntConsumer> worker) {
        try {
            Outlet outlet = new Outlet();
            IntConsumer work = worker.apply(outlet);
            while ((outlet.task = claimed.getAndIncrement()) < tasks) {
                outlet.check();
                work.accept(outlet.task);
                finish(outlet.task);
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    /** Where one thread puts what its task produces. */
    public final class Outlet {
        private int task;

        /** Waits while the reader is behind. */
        public void put(T content, int bytes) {
            Relay.this.put(task, new Parcel<>(content, bytes));
        }

        /** Throws if the work is to stop. */
        public void check() {
            cancellation.check();
            if (closed) {
                throw new AditException(ErrorCode.CANCELLED, "the result is no longer read");
            }
        }
    }

    private synchronized void put(int task, Parcel<T> parcel) {
        Deque<Parcel<T>> own = waiting.computeIfAbsent(task, absent -> new ArrayDeque<>());
        while (!closed && waitingBytes > MAX_WAITING_BYTES && (task != current || own.size() > 2)) {
            await();
        }
        if (!closed) {
            own.add(parcel);
            waitingBytes += parcel.bytes();
            notifyAll();
        }
    }

    private synchronized void finish(int task) {
        finished.set(task);
        notifyAll();
    }

    private synchronized void fail(Throwable cause) {
        failure = failure == null ? cause : failure;
        stop();
    }

    @Override
    public synchronized boolean hasNext() {
        while (current < tasks) {
            if (failure instanceof Error error) {
                throw error;
            }
            if (failure instanceof RuntimeException exception) {
                throw exception;
            }
            Deque<Parcel<T>> parcels = waiting.get(current);
            if (parcels != null && !parcels.isEmpty()) {
                return true;
            }
            if (finished.get(current)) {
                waiting.remove(current++);
                notifyAll();
            } else {
                await();
            }
        }
        return false;
    }

    @Override
    public synchronized T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Parcel<T> parcel = requireNonNull(waiting.get(current)).remove();
        waitingBytes -= parcel.bytes();
        notifyAll();
        return parcel.content();
    }

    @SuppressWarnings("WaitNotInLoop") // Its callers loop.
    private synchronized void await() {
        try {
            wait();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AditException(ErrorCode.CANCELLED, "interrupted while streaming a result", e);
        }
    }

    private synchronized void stop() {
        closed = true;
        notifyAll();
    }

    /** Returns when the threads have stopped, as they may be reading memory that the caller is about to release. */
    @Override
    public void close() {
        stop();
        ended.acquireUninterruptibly();
        ended.release();
    }
}
