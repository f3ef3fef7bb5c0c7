package org.adit.server.session;

import java.nio.file.Path;
import java.time.Duration;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Host} may use.
 *
 * @param importFolder the only folder whose files statements may read, or null for none
 * @param cacheBytes the size of the cache on disk; 0 turns it off
 * @param timeLimit for each statement; zero is none
 */
public record HostSettings(
        Path dataFolder,
        int threads,
        MemoryBudget budget,
        @Nullable Path importFolder,
        long cacheBytes,
        long maxUploadBytes,
        Duration timeLimit) {}
