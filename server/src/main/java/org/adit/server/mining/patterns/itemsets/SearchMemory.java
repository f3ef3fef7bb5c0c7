package org.adit.server.mining.patterns.itemsets;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.runtime.MemoryBudget;

/**
 * Reserves the arrays of a miner's threads as they grow. Their size depends on how many baskets merge, and the worst
 * case is far too large to reserve in advance. A miner's searches run one after another, so they share one reservation.
 * Any thread may call.
 */
final class SearchMemory {
    private final MemoryBudget budget;
    private long reserved;

    SearchMemory(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Takes the bytes that the threads of one search are about to allocate, and fails if they do not fit. */
    LongConsumer newSearch() {
        AtomicLong held = new AtomicLong();
        return bytes -> growTo(held.addAndGet(bytes));
    }

    private synchronized void growTo(long needed) {
        if (needed > reserved) {
            // A little more than is needed spares most calls the pool's lock.
            long more = Math.max(needed - reserved, reserved / 16);
            budget.reserve(more, Baskets.NOUN);
            reserved += more;
        }
    }
}
