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
import org.adit.server.service.source.Additions;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class AppendVerb implements Verb<AppendQuery, AppendVerb.Appended> {
    /** {@code rows} is what the table has afterwards. */
    record Appended(String table, int added, long rows) {}

    @Override
    public Usage usage() {
        return Usage.of("append", "Add the rows of a file to a stored table.", "adit append march.csv --to insurance");
    }

    @Override
    public Class<AppendQuery> queryType() {
        return AppendQuery.class;
    }

    @Override
    public Appended run(AppendQuery query, Context context) {
        DataFolder data = context.data();
        TableName target = data.existing(query.name());
        try (TableChange change = data.change(target);
                Table table = data.open(target);
                ParsedTable parsed = read(query, table, context)) {
            query.version().check(data, target);
            List<String> columns = table.info().columnNames();
            String label = FileSource.label(query.files());
            parsed.adoptNames(columns);
            List<DerivedColumn> derived = DerivedColumn.in(table.notes());
            Additions additions = new Additions(query.subset().added(), derived, parsed.columnNames(), context);
            ColumnNames.requireSame(
                    label,
                    query.subset().columns(label, additions.names()).stream()
                            // A table in format 1 lacks the lists of its Parquet file.
                            .filter(name -> columns.contains(name) || !leavesOutLists(name, parsed, query, context))
                            // A column that was derived only for the sake of another one is not stored.
                            .filter(name -> columns.contains(name)
                                    || derived.stream()
                                            .noneMatch(definition ->
                                                    definition.name().equals(name)))
                            .toList(),
                    query.name(),
                    columns,
                    "correct its header, or leave columns out with --ignore");
            if (!parsed.hasRows()) {
                return new Appended(query.name(), 0, table.info().rows());
            }
            TableEditor editor = new TableEditor(
                            table, context.engine(table).bins(columns), change, context.forIngest(data.root()))
                    .trackingVersions(data.followedVersions());
            int added = editor.append(FileContent.of(parsed, additions, editor.plans(), query.subset(), context));
            return new Appended(query.name(), added, table.info().rows() + added);
        }
    }

    @Override
    public Result report(Appended done) {
        return Result.builder()
                .headline("Added " + Wording.count(done.added(), "row") + " to " + done.table() + ", which now has "
                        + Wording.count(done.rows(), "row") + ".")
                .summary("table", done.table())
                .summary("rows", done.rows())
                .summary("appended", done.added())
                .build();
    }

    private static boolean leavesOutLists(String column, ParsedTable parsed, AppendQuery query, Context context) {
        if (parsed.holdsLists(column)) {
            context.reporter()
                    .warn("left out the lists in " + column + ", because " + query.name() + " has no such column");
        }
        return parsed.holdsLists(column);
    }

    /** Baskets and sequences are numbered on from the table's. */
    private ParsedTable read(AppendQuery query, Table table, Context context) {
        OptionalLong last = ItemColumns.lastNumber(table);
        return query.fileOptions()
                .readMore(
                        query.files(),
                        query.layout()
                                .expectation(
                                        last.isPresent()
                                                ? BasketGuess.Expectation.ALWAYS
                                                : BasketGuess.Expectation.NEVER),
                        last.orElse(0),
                        context);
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
