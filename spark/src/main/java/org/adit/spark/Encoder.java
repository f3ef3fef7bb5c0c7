package org.adit.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Rows;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.infer.PartitionSchema;
import org.adit.server.ingest.infer.TypeVote;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.service.verb.Cluster;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableBytes;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Has the partitions of a source agree on the types and the bins of its columns, and encode themselves. */
final class Encoder implements Cluster.Pending {
    private static final int MAX_WARNINGS = 20;

    private final String name;
    private final Partitions source;
    private final ReadOptions options;
    private final Reporter reporter;
    private final Consumer<Runnable> onEnd;
    private final PartitionSchema outline;
    private final boolean isSplit;
    private final Set<String> asText = new HashSet<>();
    private DetectedFormat detected = DetectedFormat.NOTHING;

    /** What a partition says of itself once it is encoded. It has no columns if it has no rows. */
    private record Receipt(TableInfo table, Fingerprint fingerprint, DetectedFormat detected, List<String> warnings) {}

    Encoder(String name, Partitions source, ReadOptions options, Reporter reporter, Consumer<Runnable> onEnd) {
        this.name = name;
        this.source = source;
        this.options = options;
        this.reporter = reporter;
        this.onEnd = onEnd;
        reporter.progress("Reading", 0, 3);
        JavaRDD<Parser> parsers = source.parsers(true);
        boolean votes = Jobs.explained(parsers::getNumPartitions) > 1;
        List<PartitionSchema> parts =
                Jobs.collect(Jobs.map(parsers, (partition, parser) -> survey(parser.next(), votes)));
        if (parts.isEmpty()) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " has no rows; give a table with some");
        }
        this.outline = PartitionSchema.join(parts);
        this.isSplit = parts.size() > 1;
    }

    private static Iterator<Parcel<PartitionSchema>> survey(Parser parser, boolean votes) {
        try (ParsedTable parsed =
                parser.parse(Executor.forIngest(Reporter.SILENT)).orElse(null)) {
            return parsed == null ? Collections.emptyIterator() : Jobs.answer(parsed.schema(votes));
        }
    }

    @Override
    public List<String> columnNames() {
        return outline.names();
    }

    @Override
    public void preferText(String column) {
        asText.add(column);
    }

    @Override
    public DetectedFormat detected() {
        return detected;
    }

    @Override
    public Primitives encode(List<ColumnPlan> columns) {
        return new SparkPrimitives(shard(columns));
    }

    Shards shard(List<ColumnPlan> columns) {
        reporter.progress("Reading", 1, 3);
        Map<String, TypeVote.Verdict> verdicts = isSplit ? decide(columns) : Map.of();
        List<Heading> headings = outline.headings();
        Set<String> texts = asText;
        JavaRDD<byte[]> encoded = Jobs.map(
                        source.parsers(false),
                        (partition, parser) -> encode(parser.next(), headings, columns, texts, verdicts))
                .persist(StorageLevel.DISK_ONLY());
        try {
            List<Receipt> receipts = Jobs.collect(Jobs.map(
                    encoded,
                    (partition, content) ->
                            List.of(Parcel.<Receipt>ofBytes(content.next())).iterator()));
            List<TableInfo> parts = receipts.stream().map(Receipt::table).toList();
            report(receipts);
            reporter.progress("Reading", 2, 3);
            JavaRDD<byte[]> chunks = Jobs.map(encoded, (partition, content) -> {
                content.next();
                return content;
            });
            Shards shards = new Shards(
                    chunks,
                    BinAgreement.of(name, chunks, parts),
                    receipts.stream().map(Receipt::fingerprint).toList());
            onEnd.accept(shards::close);
            return shards;
        } finally {
            encoded.unpersist(false);
        }
    }

    private Map<String, TypeVote.Verdict> decide(List<ColumnPlan> columns) {
        Map<String, TypeVote> votes = new HashMap<>(outline.votes());
        // No vote can better the type that the source declares for cells that were left out of it.
        outline.headings().stream()
                .filter(heading -> heading.declared() != null)
                .forEach(heading ->
                        votes.computeIfPresent(heading.name(), (column, vote) -> vote.filled() == 0 ? null : vote));
        Map<String, TypeVote.Verdict> verdicts = new HashMap<>();
        for (ColumnPlan plan : columns) {
            TypeVote vote = votes.get(plan.name());
            if (vote != null) {
                ColumnType wanted = asText.contains(plan.name()) ? ColumnType.TEXT : plan.type();
                verdicts.put(plan.name(), vote.decide(plan, wanted, options, reporter::warn));
            }
        }
        return verdicts;
    }

    /** The receipt, and then the table's chunks. */
    private static Iterator<byte[]> encode(
            Parser parser,
            List<Heading> headings,
            List<ColumnPlan> columns,
            Set<String> asText,
            Map<String, TypeVote.Verdict> verdicts) {
        List<String> warnings = new ArrayList<>();
        try (ParsedTable parsed =
                parser.parse(Executor.forIngest(new Warnings(warnings::add))).orElse(null)) {
            if (parsed == null) {
                return List.of(Parcel.of(new Receipt(
                                        new TableInfo("", "", 0, List.of()),
                                        Fingerprint.EMPTY,
                                        DetectedFormat.NOTHING,
                                        warnings))
                                .bytes())
                        .iterator();
            }
            parsed.adoptSchema(headings, verdicts);
            asText.forEach(parsed::preferText);
            Table table = Executor.untilTaskEnds(parsed.toTemporaryTable(columns));
            List<Iterable<byte[]>> parts = List.of(
                    List.of(Parcel.of(new Receipt(table.info(), Fingerprint.of(table), parsed.detected(), warnings))
                            .bytes()),
                    () -> TableBytes.of(table));
            return Rows.flatMap(parts, part -> part).iterator();
        }
    }

    /** Of warnings that differ only in their place and their figures, the first is shown. */
    private void report(List<Receipt> receipts) {
        Map<String, List<String>> kinds = receipts.stream()
                .flatMap(receipt -> receipt.warnings().stream())
                .collect(Collectors.groupingBy(
                        warning -> !isSplit
                                ? warning
                                : warning.replaceAll(
                                        " \\(counting from line \\d+\\)|'[^']*'|\\b[\\d,]+( \\w+)?|, first|,", ""),
                        LinkedHashMap::new,
                        Collectors.toList()));
        kinds.values().stream()
                .limit(MAX_WARNINGS + 1)
                .forEach(alike -> reporter.warn(alike.getFirst()
                        + (alike.size() > 1
                                ? " (and the like in " + Wording.count(alike.size() - 1, "more partition") + ")"
                                : "")));
        detected = receipts.stream()
                .filter(receipt -> receipt.table().rows() > 0)
                .findFirst()
                .orElseThrow()
                .detected();
    }
}
