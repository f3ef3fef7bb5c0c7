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

/** Gives one part of a larger table bins that lie inside the whole table's. */
public final class Rebinning {
    private Rebinning() {}

    /** The part has one segment. The caller closes both tables. */
    public static Table of(Table part, Map<String, Bins> whole, IngestContext facilities) {
        return TemporaryTable.create(part.info().name(), facilities.disk(), facilities.temporaryFolder(), segment -> {
            for (int position = 0; position < part.info().columns().size(); position++) {
                ColumnInfo info = part.info().columns().get(position);
                StoredColumn column = part.segments().getFirst().column(position);
                try (Scratch scratch = facilities.scratch()) {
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
