package org.adit.spark;

import java.nio.file.Path;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cache.PersistentCache;
import org.adit.server.ingest.IngestContext;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** What a task may use of the process that runs it. */
final class Executor {
    /** The arrays of one task, and what all tasks keep, stay clear of Spark's own share of the heap. */
    private static final int HEAP_PARTS = 4;

    private Executor() {}

    static IngestContext forIngest(Reporter reporter) {
        if (!Object.class.getModule().isExported("jdk.internal.misc", Executor.class.getModule())) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "Adit cannot reach raw memory; add --add-opens=java.base/jdk.internal.misc=ALL-UNNAMED to spark.executor.extraJavaOptions and spark.driver.extraJavaOptions");
        }
        int tasks = SparkEnv.get()
                .conf()
                .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
        return new IngestContext(
                Disk.LOCAL,
                Path.of(System.getProperty("java.io.tmpdir")),
                new Workers(1),
                new MemoryBudget(Runtime.getRuntime().maxMemory() / HEAP_PARTS / tasks),
                reporter);
    }

    static EngineCache newEngineCache() {
        return new EngineCache(Runtime.getRuntime().maxMemory() / HEAP_PARTS / 2, PersistentCache.NONE);
    }

    static MiningContext miningContext() {
        return new MiningContext(new Workers(1), MemoryBudget.standard(), Reporter.SILENT, Executor::onTaskEnd);
    }

    static Table untilTaskEnds(Table table) {
        onTaskEnd(table::close);
        return table;
    }

    private static void onTaskEnd(Runnable release) {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> release.run());
    }
}
