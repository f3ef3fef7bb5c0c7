package org.adit.server.service.tables;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class DropVerb implements Verb<DropQuery, Result> {

    @Override
    public Usage usage() {
        return Usage.of("drop", "Remove a stored table.", "adit drop insurance");
    }

    @Override
    public Class<DropQuery> queryType() {
        return DropQuery.class;
    }

    @Override
    public Result run(DropQuery query, Context context) {
        DataFolder data = context.data();
        TableName table = data.existing(query.name());
        Result.Builder result =
                Result.builder().headline("Dropped " + table + ".").summary("table", table.text());
        try (TableChange change = data.change(table)) {
            try {
                result.summary("rows", data.describe(table).info().rows());
            } catch (AditException unreadable) {
                // Dropping is how a damaged table is got rid of.
                if (unreadable.code() != ErrorCode.CORRUPT) {
                    throw unreadable;
                }
            }
            change.drop();
        }
        return result.build();
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }
}
