package org.adit.server.service.tables;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;

public final class TablesVerb implements Verb<TablesQuery, Result> {
    @Override
    public Usage usage() {
        return Usage.of("tables", "List the stored tables.", "adit tables --data /srv/adit");
    }

    @Override
    public Class<TablesQuery> queryType() {
        return TablesQuery.class;
    }

    @Override
    public Result run(TablesQuery query, Context context) {
        DataFolder data = context.data();
        Result.Builder result = Result.builder()
                .field("table", Style.TEXT)
                .field("rows", Style.COUNT)
                .field("columns", Style.COUNT)
                .field("bytes", "size", Style.BYTES);
        List<TableName> names = data.names();
        long rows = 0;
        for (TableName name : names) {
            try {
                DataFolder.Listing table = data.describe(name);
                result.row(
                        name.text(), table.info().rows(), table.info().columns().size(), table.bytes());
                rows += table.info().rows();
            } catch (AditException unreadable) {
                // One damaged table must not hide the others.
                context.reporter().warn(requireNonNull(unreadable.getMessage()));
                result.row(name.text(), null, null, null);
            }
        }
        return result.headline(
                        names.isEmpty()
                                ? "No tables in " + data.root() + ". Store one with: adit load FILE --as NAME"
                                : Wording.count(names.size(), "table") + " in " + data.root() + ".")
                .summary("tables", names.size())
                .summary("rows", rows)
                .build();
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }
}
