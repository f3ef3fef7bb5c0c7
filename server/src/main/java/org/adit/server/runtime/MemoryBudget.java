package org.adit.server.runtime;

import java.util.function.Supplier;

/** How much working memory one command may hold. Work that needs more takes more passes or uses the disk. */
public record MemoryBudget(long bytes, MemoryPool.Lease lease) {
    /** For a command that shares its memory with no other. */
    public MemoryBudget(long bytes) {
        this(bytes, new MemoryPool(bytes, bytes, () -> {}).lease(bytes));
    }

    public MemoryBudget atMost(long most) {
        return new MemoryBudget(Math.min(most, bytes), lease);
    }

    /** Claims heap for data that must fit whole, before it is allocated, or fails with OUT_OF_MEMORY. {@code what} is a plural. */
    public MemoryPool.Reservation reserve(long needed, String what) {
        return lease.reserve(needed, what);
    }

    /** Runs a step whose result holds none of the data that it reserves memory for, and gives that memory back. */
    public <T> T forOneStep(Supplier<T> step) {
        MemoryPool.Reservation all = lease.fromNow();
        try (all) {
            return step.get();
        }
    }

    /** As much as the Java heap may hold, which by default is a quarter of the machine's memory. */
    public static MemoryBudget standard() {
        return new MemoryBudget(Runtime.getRuntime().maxMemory());
    }

    /** The part that may live on the heap, leaving the collector room to work. */
    public long heapBytes() {
        return Math.min(bytes, Runtime.getRuntime().maxMemory() / 2);
    }
}
