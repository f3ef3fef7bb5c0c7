package org.adit.server.service.tables;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.service.search.RuleSet;
import org.adit.server.service.tree.StoredTree;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;

public final class TablesVerb implements Verb<TablesQuery, TablesVerb.StoredTables> {
    /** A table that cannot be read has no listing. */
    record StoredTables(Path folder, Map<TableName, Optional<DataFolder.Listing>> tables) {}

    @Override
    public Usage usage() {
        return Usage.of("tables", "List the stored tables.", "adit tables --data /srv/adit");
    }

    @Override
    public Class<TablesQuery> queryType() {
        return TablesQuery.class;
    }

    @Override
    public StoredTables run(TablesQuery query, Context context) {
        DataFolder data = context.data();
        Map<TableName, Optional<DataFolder.Listing>> tables = new LinkedHashMap<>();
        for (TableName name : data.names()) {
            try {
                tables.put(name, Optional.of(data.describe(name)));
            } catch (AditException unreadable) {
                // One damaged table must not hide the others.
                context.reporter().warn(requireNonNull(unreadable.getMessage()));
                tables.put(name, Optional.empty());
            }
        }
        return new StoredTables(data.root(), tables);
    }

    @Override
    public Result report(StoredTables found) {
        Result.Builder result = Result.builder()
                .field("table", Style.TEXT)
                .field("rows", Style.COUNT)
                .field("columns", Style.COUNT)
                .field("bytes", "size", Style.BYTES)
                .field("kind", Style.NESTED)
                .field("version", Style.NESTED);
        found.tables()
                .forEach((name, listing) -> listing.ifPresentOrElse(
                        table -> result.row(
                                name.text(),
                                table.info().rows(),
                                table.info().columns().size(),
                                table.bytes(),
                                kindOf(table),
                                table.info().version()),
                        () -> result.row(name.text(), null, null, null, null, null)));
        long rows = found.tables().values().stream()
                .flatMap(Optional::stream)
                .mapToLong(table -> table.info().rows())
                .sum();
        int count = found.tables().size();
        return result.headline(
                        count == 0
                                ? "No tables in " + found.folder() + ". Store one with: adit load FILE --as NAME"
                                : Wording.count(count, "table") + " in " + found.folder() + ".")
                .summary("tables", count)
                .summary("rows", rows)
                .build();
    }

    /** Stored patterns and synopses keep an attachment beside their rows. */
    private static String kindOf(DataFolder.Listing table) {
        if (table.hasAttachment()) {
            return "result";
        }
        return RuleSet.isOne(table.info()) ? "rules" : StoredTree.isOne(table.info()) ? "tree" : "table";
    }
}
