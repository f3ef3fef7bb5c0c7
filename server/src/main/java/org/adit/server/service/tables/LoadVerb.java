package org.adit.server.service.tables;

import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.Additions;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class LoadVerb implements Verb<LoadQuery, LoadVerb.Loaded> {
    record Loaded(TableName table, DataFolder.Listing stored, boolean replaced, Path folder) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "load",
                "Store a file as a table, so that later commands start at once.",
                "adit load examples/insurance.csv --as insurance",
                "adit load jdbc:sqlite:shop.db --query \"select * from orders\" --as orders");
    }

    @Override
    public Class<LoadQuery> queryType() {
        return LoadQuery.class;
    }

    @Override
    public Loaded run(LoadQuery query, Context context) {
        DataFolder data = context.data();
        String file = query.files().getFirst();
        if (query.name() == null
                && (query.files().size() > 1 || file.equals(FileSource.STANDARD_INPUT) || Database.isAddress(file))) {
            throw Arguments.bad(
                    FileSource.label(query.files()) + " gives the table no name; give it one with --as NAME");
        }
        TableName table = new TableName(query.name() == null ? TableName.suggestFor(file) : query.name());
        try (TableChange change = data.change(table)) {
            query.version().check(data, table);
            boolean replaces = data.contains(table);
            if (replaces && query.name() == null) {
                throw Arguments.bad("there is a table " + table + " already; replace it with --as " + table
                        + ", or choose another name");
            }
            BasketGuess.Expectation expectation = query.layout().expectation(BasketGuess.Expectation.IF_PLAIN);
            try (ParsedTable parsed = query.fileOptions().read(query.files(), expectation, context, data.root())) {
                Additions additions = new Additions(query.subset().added(), List.of(), parsed.columnNames(), context);
                List<ColumnPlan> plans =
                        ColumnPlan.alone(query.subset().columns(FileSource.label(query.files()), additions.names()));
                change.replace(FileContent.of(parsed, additions, plans, query.subset(), context));
            }
            return new Loaded(table, data.describe(table), replaces, data.root());
        }
    }

    @Override
    public Result report(Loaded done) {
        TableInfo info = done.stored().info();
        return Result.builder()
                .headline((done.replaced() ? "Replaced " : "Stored ") + done.table() + " with "
                        + Wording.count(info.rows(), "row") + " and "
                        + Wording.count(info.columns().size(), "column") + " in " + done.folder() + ".")
                .summary("table", done.table().text())
                .summary("rows", info.rows())
                .summary("columns", info.columns().size())
                .summary("bytes", done.stored().bytes())
                .build();
    }

    @Override
    public Effort effort(LoadQuery query) {
        return Effort.BULK;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public boolean needsFile() {
        return true;
    }
}
