package org.adit.server.service.tables;

import java.util.OptionalLong;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class DropVerb implements Verb<DropQuery, DropVerb.Dropped> {
    /** A damaged table has no number of rows. */
    record Dropped(String table, OptionalLong rows) {}

    @Override
    public Usage usage() {
        return Usage.of("drop", "Remove a stored table.", "adit drop insurance");
    }

    @Override
    public Class<DropQuery> queryType() {
        return DropQuery.class;
    }

    @Override
    public Dropped run(DropQuery query, Context context) {
        DataFolder data = context.data();
        TableName table = data.existing(query.name());
        OptionalLong rows = OptionalLong.empty();
        try (TableChange change = data.change(table)) {
            query.version().check(data, table);
            try {
                rows = OptionalLong.of(data.describe(table).info().rows());
            } catch (AditException unreadable) {
                // Dropping is how a damaged table is got rid of.
                if (unreadable.code() != ErrorCode.CORRUPT) {
                    throw unreadable;
                }
            }
            change.drop();
        }
        return new Dropped(table.text(), rows);
    }

    @Override
    public Result report(Dropped done) {
        Result.Builder result =
                Result.builder().headline("Dropped " + done.table() + ".").summary("table", done.table());
        done.rows().ifPresent(rows -> result.summary("rows", rows));
        return result.build();
    }
}
