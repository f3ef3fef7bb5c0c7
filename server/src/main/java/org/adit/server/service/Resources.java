package org.adit.server.service;

import org.adit.protocol.Limits;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** How much of the machine a command may take. */
public record Resources(
        @Option(
                flag = "--threads",
                label = "N",
                order = 82,
                help = "Default: one for each core. Results do not depend on it.")
        @Nullable
        Integer maxThreads,

        @Option(
                flag = "--memory",
                label = "SIZE",
                order = 83,
                help =
                        "Working memory, such as 512M or 4G. Default: the size of the Java heap. Results do not depend on it.")
        @Nullable
        String memory) {

    public int threads() {
        int cores = Math.min(Limits.MAX_THREADS, Runtime.getRuntime().availableProcessors());
        return maxThreads == null ? cores : (int) Arguments.inRange("--threads", maxThreads, 1, Limits.MAX_THREADS);
    }

    public MemoryBudget budget() {
        return memory == null
                ? MemoryBudget.standard()
                : new MemoryBudget(Arguments.size("--memory", memory, Limits.MIN_MEMORY_BYTES));
    }

    /** A shared context, lowered to what was asked for. */
    Context limit(Context context) {
        return context.limitedTo(
                maxThreads == null ? Limits.MAX_THREADS : threads(),
                memory == null ? Long.MAX_VALUE : budget().bytes());
    }
}
