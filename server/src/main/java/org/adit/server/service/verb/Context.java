package org.adit.server.service.verb;

import java.nio.file.Path;
import org.adit.protocol.Reporter;
import org.adit.server.engine.Engine;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.ingest.IngestContext;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a front end gives a verb to run with.
 *
 * @param temporaryFolder holds a file while it is mined directly, under no name
 * @param engineCache is for stored tables; what is computed on a file goes with the file
 * @param cluster reads the verb's table, or is null if this process does
 */
public record Context(
        Disk disk,
        DataFolder data,
        Path temporaryFolder,
        FileSource files,
        Workers workers,
        MemoryBudget budget,
        EngineCache engineCache,
        Reporter reporter,
        ResourceScope resources,
        @Nullable Cluster cluster) {

    public IngestContext forIngest(Path folder) {
        return new IngestContext(disk, folder, workers, budget, reporter);
    }

    public Engine engine(Table stored) {
        return new Engine(stored, workers, budget, engineCache);
    }

    /** This context with no more threads and memory than asked for. */
    public Context limitedTo(int threads, long bytes) {
        return new Context(
                disk,
                data,
                temporaryFolder,
                files,
                workers.limitedTo(threads, workers.cancellation()),
                budget.atMost(bytes),
                engineCache,
                reporter,
                resources,
                cluster);
    }

    /** This context for one attempt at a verb, which has its own memory, reporter and resources. */
    public Context forAttempt(MemoryBudget share, Reporter listener, ResourceScope scope) {
        return new Context(disk, data, temporaryFolder, files, workers, share, engineCache, listener, scope, cluster);
    }

    public Context on(@Nullable Cluster other) {
        return new Context(
                disk, data, temporaryFolder, files, workers, budget, engineCache, reporter, resources, other);
    }

    public MiningContext miningContext() {
        return new MiningContext(workers, budget, reporter, resources::onClose);
    }

    public Context withOwnEngineCache() {
        return new Context(
                disk,
                data,
                temporaryFolder,
                files,
                workers,
                budget,
                EngineCache.forOneCommand(budget),
                reporter,
                resources,
                cluster);
    }
}
