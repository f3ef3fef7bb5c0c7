package org.adit.spark;

import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.result.Rows;
import org.adit.server.formula.Evaluator;
import org.adit.server.formula.Formula;
import org.adit.server.formula.FormulaParser;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.derive.ComputedColumn;
import org.adit.server.ingest.encode.Rebinning;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableBytes;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Has each partition compute derived columns for its own rows, and all agree on their bins. */
final class DerivedShards {
    private record Receipt(TableInfo table, Fingerprint fingerprint) {}

    private DerivedShards() {}

    static Shards of(Shards shards, List<DerivedColumn> columns) {
        JavaRDD<byte[]> extended = Jobs.map(shards.chunks, (partition, content) -> extend(content, columns))
                .persist(StorageLevel.DISK_ONLY());
        try {
            List<Receipt> receipts = Jobs.collect(Jobs.map(
                    extended,
                    (partition, content) ->
                            List.of(Parcel.<Receipt>ofBytes(content.next())).iterator()));
            JavaRDD<byte[]> chunks = Jobs.map(extended, (partition, content) -> {
                content.next();
                return content;
            });
            return new Shards(
                    chunks,
                    BinAgreement.of(
                            shards.table.name(),
                            chunks,
                            receipts.stream().map(Receipt::table).toList()),
                    receipts.stream().map(Receipt::fingerprint).toList());
        } finally {
            extended.unpersist(false);
        }
    }

    /** The receipt, and then the chunks of the table with the columns. */
    private static Iterator<byte[]> extend(Iterator<byte[]> content, List<DerivedColumn> columns) {
        if (!content.hasNext()) {
            return List.of(Parcel.of(new Receipt(new TableInfo("", "", 0, List.of()), Fingerprint.EMPTY))
                            .bytes())
                    .iterator();
        }
        IngestContext ingest = Executor.forIngest(Reporter.SILENT);
        Table own = Executor.untilTaskEnds(Shards.map(content, ingest));
        Table extended = own;
        for (DerivedColumn column : columns) {
            Formula formula = FormulaParser.parse(column.formula(), own.info());
            try (ComputedColumn computed =
                    ComputedColumn.of(own, formula.type(), formula.columns(), Evaluator.of(formula), ingest)) {
                extended = Executor.untilTaskEnds(
                        computed.addTo(extended, column.name(), own.info().version()));
            }
        }
        // Chunks are those of one file, so the columns are written again together.
        Table whole = Executor.untilTaskEnds(Rebinning.of(
                extended,
                extended.info().columnNames().stream()
                        .collect(Collectors.toMap(name -> name, name -> new Bins(List.of()))),
                ingest));
        List<Iterable<byte[]>> parts = List.of(
                List.of(Parcel.of(new Receipt(whole.info(), Fingerprint.of(whole)))
                        .bytes()),
                () -> TableBytes.of(whole));
        return Rows.flatMap(parts, part -> part).iterator();
    }
}
