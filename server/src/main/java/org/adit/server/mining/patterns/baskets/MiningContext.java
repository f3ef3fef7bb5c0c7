package org.adit.server.mining.patterns.baskets;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.adit.protocol.Reporter;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Relay;
import org.adit.server.runtime.Workers;

/**
 * The threads that a search for patterns may use, and where its progress goes.
 *
 * @param onEnd registers clean-up, which runs once the result has been read or abandoned
 */
public record MiningContext(Workers workers, MemoryBudget budget, Reporter reporter, Consumer<Runnable> onEnd) {
    /** Streams what the tasks produce, in the order of the tasks. Each iteration runs them again. */
    public <T> Iterable<T> stream(int tasks, Function<Relay<T>.Outlet, IntConsumer> worker) {
        return () -> {
            Relay<T> relay = Relay.start(workers, tasks, worker);
            onEnd.accept(relay::close);
            return relay;
        };
    }

    /**
     * Runs the tasks in ascending order, and reports progress. Each thread calls {@code worker} once, and passes the
     * number of each task that it takes to the result.
     */
    public void forEach(String stage, int tasks, Supplier<IntConsumer> worker) {
        AtomicInteger claimed = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        int step = Math.max(1, tasks / 100);
        workers.forEach(Math.min(tasks, workers.threads()), thread -> {
            try {
                IntConsumer work = worker.get();
                for (int task; (task = claimed.getAndIncrement()) < tasks; ) {
                    work.accept(task);
                    if (done.incrementAndGet() % step == 0) {
                        workers.cancellation().check();
                        reporter.progress(stage, done.get(), tasks);
                    }
                }
            } finally {
                claimed.set(tasks);
            }
        });
    }
}
