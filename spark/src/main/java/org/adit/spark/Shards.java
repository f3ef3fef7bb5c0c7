package org.adit.spark;

import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.primitives.Bins;
import org.adit.server.engine.Engine;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.table.Placement;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.encode.Rebinning;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableBytes;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A table as one Adit segment in each partition. Spark keeps their bytes on the executors' disks, and computes a lost
 * one again. An executor maps a segment when it is first asked about it.
 */
final class Shards implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    final TableInfo table;
    final Map<String, Bins> bins;
    final JavaRDD<byte[]> chunks;

    final Broadcast<Residence> residence;
    private final List<Shards> extensions = new ArrayList<>();

    /** What an engine is asked on each segment. */
    interface Question<T> extends Serializable {
        Iterator<T> ask(Engine engine);
    }

    Shards(JavaRDD<byte[]> unbinned, BinAgreement.Outcome agreed, List<Fingerprint> fingerprints) {
        this.table = agreed.table();
        this.bins = agreed.bins();
        Broadcast<Residence> shared = JavaSparkContext.fromSparkContext(unbinned.context())
                .broadcast(new Residence(Parcel.of(new Plan(bins, fingerprints))));
        this.residence = shared;
        this.chunks = Jobs.map(
                        unbinned,
                        (partition, content) ->
                                rebin(content, shared.value().plan().bins()))
                .persist(StorageLevel.DISK_ONLY());
        Jobs.explained(chunks::count);
    }

    private static Iterator<byte[]> rebin(Iterator<byte[]> chunks, Map<String, Bins> bins) {
        if (!chunks.hasNext()) {
            return chunks;
        }
        IngestContext ingest = Executor.forIngest(Reporter.SILENT);
        try (Table part = map(chunks, ingest)) {
            return TableBytes.of(Executor.untilTaskEnds(Rebinning.of(part, bins, ingest)));
        }
    }

    static Table map(Iterator<byte[]> chunks, IngestContext ingest) {
        return TableBytes.read("a partition", chunks, ingest.disk(), ingest.temporaryFolder());
    }

    /** An engine on a partition alone, until the task ends. Nothing if it has no rows. */
    static Optional<Engine> read(Iterator<byte[]> chunks) {
        IngestContext ingest = Executor.forIngest(Reporter.SILENT);
        return chunks.hasNext()
                ? Optional.of(
                        new Engine(Executor.untilTaskEnds(map(chunks, ingest)), ingest.workers(), ingest.budget()))
                : Optional.empty();
    }

    /**
     * Asks each segment that has rows. Its engine keeps covers and histograms until another search asks.
     *
     * @param drawsRows whether the answer depends on the rows' numbers
     */
    <T> JavaRDD<T> ask(UUID search, boolean drawsRows, Question<T> question) {
        Broadcast<Residence> shared = residence;
        return Jobs.map(
                chunks, (partition, content) -> shared.value().ask(partition, content, search, drawsRows, question));
    }

    boolean isWhole() {
        return residence.value().plan().fingerprints().stream()
                        .filter(part -> part.rows() > 0)
                        .count()
                == 1;
    }

    /** These rows with more columns, until this is closed. */
    Shards with(List<DerivedColumn> columns) {
        extensions.add(DerivedShards.of(this, columns));
        return extensions.getLast();
    }

    @Override
    public void close() {
        extensions.forEach(Shards::close);
        if (!chunks.context().isStopped()) {
            chunks.unpersist(false);
            residence.unpersist(false);
        }
    }

    record Plan(Map<String, Bins> bins, List<Fingerprint> fingerprints) {}

    /** The mapped segments of one executor. They are unmapped once Spark has dropped this from its memory. */
    static final class Residence implements Serializable {
        private final Parcel<Plan> packed;
        private transient @Nullable Plan plan;
        private transient @Nullable Map<Integer, Resident> residents;
        private transient @Nullable UUID search;
        private transient @Nullable EngineCache engineCache;

        Residence(Parcel<Plan> packed) {
            this.packed = packed;
        }

        synchronized Plan plan() {
            if (plan == null) {
                plan = packed.get();
            }
            return plan;
        }

        private synchronized Resident resident(int partition) {
            if (residents == null) {
                residents = new HashMap<>();
            }
            return residents.computeIfAbsent(
                    partition,
                    absent -> new Resident(
                            plan().fingerprints().get(partition),
                            new Placement(
                                    plan().fingerprints().stream()
                                            .limit(partition)
                                            .mapToLong(Fingerprint::rows)
                                            .sum(),
                                    plan().bins())));
        }

        private synchronized EngineCache reuseOf(UUID asking) {
            if (engineCache == null || !asking.equals(search)) {
                search = asking;
                engineCache = Executor.newEngineCache();
            }
            return engineCache;
        }

        <T> Iterator<T> ask(
                int partition, Iterator<byte[]> chunks, UUID asking, boolean drawsRows, Question<T> question) {
            return resident(partition).ask(chunks, reuseOf(asking), drawsRows, question);
        }
    }

    private static final class Resident {
        private final Fingerprint expected;
        private final Placement place;
        private @Nullable Table table;
        private @Nullable Engine engine;
        private @Nullable EngineCache cacheOfEngine;
        private boolean isReordered;

        Resident(Fingerprint expected, Placement place) {
            this.expected = expected;
            this.place = place;
        }

        /** The chunks are read only the first time. The answers must not need the table any more. */
        synchronized <T> Iterator<T> ask(
                Iterator<byte[]> chunks, EngineCache engineCache, boolean drawsRows, Question<T> question) {
            if (expected.rows() == 0) {
                return Collections.emptyIterator();
            }
            IngestContext ingest = Executor.forIngest(Reporter.SILENT);
            if (table == null) {
                table = open(chunks, ingest);
            }
            if (drawsRows && isReordered) {
                throw changed("in another order, which would change a random draw");
            }
            if (engine == null || !engineCache.equals(cacheOfEngine)) {
                cacheOfEngine = engineCache;
                engine = new Engine(table, place, ingest.workers(), ingest.budget(), engineCache);
            }
            try {
                return question.ask(engine);
            } finally {
                Reference.reachabilityFence(this);
            }
        }

        private Table open(Iterator<byte[]> chunks, IngestContext ingest) {
            if (!chunks.hasNext()) {
                throw changed("with no rows");
            }
            Table mapped = map(chunks, ingest);
            CLEANER.register(this, mapped::close);
            Fingerprint found = Fingerprint.of(mapped);
            if (found.rows() != expected.rows() || found.content() != expected.content()) {
                throw changed("with other rows");
            }
            isReordered = !found.equals(expected);
            return mapped;
        }

        private static AditException changed(String how) {
            return new AditException(
                    ErrorCode.VERSION_MISMATCH,
                    "Spark computed a lost partition again, and it came back " + how
                            + "; checkpoint the Dataset or write it to files first");
        }
    }
}
