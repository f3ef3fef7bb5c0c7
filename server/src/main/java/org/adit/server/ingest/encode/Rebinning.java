package org.adit.server.ingest.encode;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.primitives.Bins;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;

/** Gives one partition of a larger table new bins, which lie inside those of the whole table. */
public final class Rebinning {
    private Rebinning() {}

    /** The partition has one segment. The caller closes both tables. */
    public static Table of(Table partition, Map<String, Bins> whole, IngestContext context) {
        return TemporaryTable.create(partition.info().name(), context.disk(), context.temporaryFolder(), segment -> {
            for (int position = 0; position < partition.info().columns().size(); position++) {
                ColumnInfo info = partition.info().columns().get(position);
                StoredColumn column = partition.segments().getFirst().column(position);
                try (Scratch scratch = context.scratch()) {
                    segment.write(
                            position,
                            ColumnIndexer.index(
                                    new ColumnPlan(info.name(), info.type(), requireNonNull(whole.get(info.name())), 0),
                                    column.dictionary(),
                                    column.codes(),
                                    scratch));
                }
            }
        });
    }
}
