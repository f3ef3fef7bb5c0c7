package org.adit.spark;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Request;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/**
 * A Dataset that has been encoded and persisted for mining. One thread calls at a time, and every failure is an {@link
 * AditException}.
 */
public final class AditSpark implements AutoCloseable {
    private static final String NAME = "the Dataset";

    private final SparkSession session;
    private final Reporter reporter;
    private final ResourceScope resources = new ResourceScope();

    final Shards shards;

    private AditSpark(Dataset<?> rows, Reporter reporter) {
        this.session = rows.sparkSession();
        this.reporter = reporter;
        Encoder encoder = new Encoder(
                NAME,
                new DatasetRows(NAME, rows.toDF(), ReadOptions.DETECT, reporter),
                ReadOptions.DETECT,
                reporter,
                resources::onClose);
        this.shards = encoder.shard(ColumnPlan.alone(encoder.columnNames()));
    }

    /** Reads the Dataset twice. Warnings go to Spark's log. */
    public static AditSpark of(Dataset<?> rows) {
        return of(rows, new Warnings(LoggerFactory.getLogger(AditSpark.class)::warn));
    }

    public static AditSpark of(Dataset<?> rows, Reporter reporter) {
        return new AditSpark(rows, reporter);
    }

    /** Runs a verb with the options of the command line, without their dashes. The rows are those of its CSV. */
    public Dataset<Row> run(String verb, Map<String, ?> options) {
        return ResultRows.of(result(verb, options), session);
    }

    /** The same with the summary, such as a tree's accuracy. */
    public Result result(String verb, Map<String, ?> options) {
        if (!Cluster.VERBS.contains(verb)) {
            throw Verbs.unknown(verb, Cluster.VERBS);
        }
        MemoryBudget budget = MemoryBudget.standard();
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
                ResourceScope held = new ResourceScope()) {
            Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
            Context context = new Context(
                    Disk.LOCAL,
                    new DataFolder(Disk.LOCAL, DataFolder.usualRoot(System.getenv())),
                    temporary,
                    FileSource.local(InputStream.nullInputStream(), Map.of()),
                    workers,
                    budget,
                    EngineCache.forOneCommand(budget),
                    reporter,
                    held,
                    new Encoded(held));
            return PreparedVerb.of(Request.of(verb, NAME).withAll(new LinkedHashMap<String, Object>(options)))
                    .run(context)
                    .inMemory();
        }
    }

    /** Gives a verb this Dataset for its source, and reads any other, such as a tree's --test, from files. */
    private final class Encoded extends SparkCluster implements Cluster.Pending {
        Encoded(ResourceScope held) {
            super(() -> session, held::onClose);
        }

        @Override
        public Pending read(
                List<String> names, ReadOptions options, BasketGuess.Expectation expectation, Context context) {
            if (!names.equals(List.of(NAME))) {
                return super.read(names, options, expectation, context);
            }
            if (!options.equals(ReadOptions.DETECT)) {
                throw Arguments.bad(
                        "options such as missing and type apply to a file; cast the Dataset's columns instead");
            }
            return this;
        }

        @Override
        public List<String> columnNames() {
            return shards.table.columnNames();
        }

        @Override
        public void preferText(String column) {}

        @Override
        public Primitives encode(List<ColumnPlan> columns) {
            return new SparkPrimitives(shards);
        }

        @Override
        public DetectedFormat detected() {
            return DetectedFormat.NOTHING;
        }
    }

    /** Frees the persisted columns. */
    @Override
    public void close() {
        resources.close();
    }
}
