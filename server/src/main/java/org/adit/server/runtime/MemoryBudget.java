package org.adit.server.runtime;

/** How much working memory one command may hold. Work that needs more takes more passes or uses the disk. */
public record MemoryBudget(long bytes) {
    /** As much as the Java heap may hold, which by default is a quarter of the machine's memory. */
    public static MemoryBudget standard() {
        return new MemoryBudget(Runtime.getRuntime().maxMemory());
    }

    /** The part that may live on the heap, leaving the collector room to work. */
    public long heapBytes() {
        return Math.min(bytes, Runtime.getRuntime().maxMemory() / 2);
    }
}
