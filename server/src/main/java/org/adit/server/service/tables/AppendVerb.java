package org.adit.server.service.tables;

import java.util.List;
import java.util.OptionalLong;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.edit.TableEditor;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.spill.ColumnNames;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class AppendVerb implements Verb<AppendQuery, Result> {

    @Override
    public Usage usage() {
        return Usage.of("append", "Add the rows of a file to a stored table.", "adit append march.csv --to insurance");
    }

    @Override
    public Class<AppendQuery> queryType() {
        return AppendQuery.class;
    }

    @Override
    public Result run(AppendQuery query, Context context) {
        DataFolder data = context.data();
        TableName target = data.existing(query.name());
        try (TableChange change = data.change(target);
                Table table = data.open(target);
                ParsedTable parsed = read(query, table, context)) {
            List<String> columns = table.info().columnNames();
            String label = FileSource.label(query.files());
            parsed.adoptNames(columns);
            ColumnNames.requireSame(
                    label,
                    query.narrowing().columns(label, parsed.columnNames()),
                    query.name(),
                    columns,
                    "correct its header, or leave columns out with --ignore");
            TableEditor editor = new TableEditor(
                            table, context.engine(table).bins(columns), change, context.facilities(data.root()))
                    .trackingVersions(data.followedVersions());
            int added = editor.append(FileContent.of(parsed, editor.plans(), query.narrowing(), context));
            long rows = table.info().rows() + added;
            return Result.builder()
                    .headline("Added " + Wording.count(added, "row") + " to " + query.name() + ", which now has "
                            + Wording.count(rows, "row") + ".")
                    .summary("table", query.name())
                    .summary("rows", rows)
                    .summary("appended", added)
                    .build();
        }
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    /** Baskets and sequences are numbered on from the table's. */
    private ParsedTable read(AppendQuery query, Table table, Context context) {
        OptionalLong last = ItemColumns.lastNumber(table);
        return query.fileOptions()
                .read(
                        query.files(),
                        query.layout()
                                .expectation(
                                        last.isPresent()
                                                ? BasketGuess.Expectation.ALWAYS
                                                : BasketGuess.Expectation.NEVER),
                        last.orElse(0),
                        context,
                        context.data().root());
    }

    @Override
    public Effort effort(AppendQuery query) {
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
