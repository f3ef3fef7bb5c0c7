package org.adit.server.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.adit.server.ingest.source.Database;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Host} may use.
 *
 * @param importFolder the only folder whose files statements may read, or null for none
 * @param databases the only ones that statements may read
 * @param cacheBytes the size of the cache on disk; 0 turns it off
 * @param timeLimit for each statement; zero is none
 */
public record HostSettings(
        Path dataFolder,
        int threads,
        MemoryBudget budget,
        @Nullable Path importFolder,
        List<Database> databases,
        long cacheBytes,
        long maxUploadBytes,
        Duration timeLimit) {}
