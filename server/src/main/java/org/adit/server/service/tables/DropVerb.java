package org.adit.server.service.tables;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "drop",
        header = "Remove a stored table.",
        footer = {"%nExample:", "  adit drop insurance"})
public final class DropVerb implements Verb {
    @Parameters(index = "0", paramLabel = "NAME", description = "A stored table.")
    private String name = "";

    @Override
    public Result run(Context context) {
        DataFolder data = context.data();
        TableName table = data.existing(name);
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
}
