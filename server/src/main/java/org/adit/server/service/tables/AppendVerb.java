package org.adit.server.service.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.edit.TableEditor;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.spill.ColumnNames;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.source.FileOptions;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Narrowing;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "append",
        header = "Add the rows of a file to a stored table.",
        footer = {"%nExample:", "  adit append march.csv --to insurance"})
public final class AppendVerb implements Verb {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Anything that load reads, with the table's columns in any order.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--to", required = true, paramLabel = "NAME", order = 1, description = "The stored table.")
    private String name = "";

    @Mixin
    private LayoutOption layout = new LayoutOption();

    @Mixin
    private Narrowing narrowing = new Narrowing();

    @Mixin
    private FileOptions fileOptions = new FileOptions();

    @Override
    public Result run(Context context) {
        DataFolder data = context.data();
        TableName target = data.existing(name);
        try (TableChange change = data.change(target);
                Table table = data.open(target);
                ParsedTable parsed = read(table, context)) {
            List<String> columns = table.info().columnNames();
            String label = FileSource.label(files);
            parsed.adoptNames(columns);
            ColumnNames.requireSame(
                    label,
                    narrowing.columns(label, parsed.columnNames()),
                    name,
                    columns,
                    "correct its header, or leave columns out with --ignore");
            TableEditor editor = new TableEditor(
                            table, context.engine(table).bins(columns), change, context.facilities(data.root()))
                    .trackingVersions(data.followedVersions());
            int added = editor.append(FileContent.of(parsed, editor.plans(), narrowing, context));
            long rows = table.info().rows() + added;
            return Result.builder()
                    .headline("Added " + Wording.count(added, "row") + " to " + name + ", which now has "
                            + Wording.count(rows, "row") + ".")
                    .summary("table", name)
                    .summary("rows", rows)
                    .summary("appended", added)
                    .build();
        }
    }

    /** Baskets and sequences are numbered on from the table's. */
    private ParsedTable read(Table table, Context context) {
        OptionalLong last = ItemColumns.lastNumber(table);
        fileOptions.expectBaskets(
                layout.expectation(last.isPresent() ? BasketGuess.Expectation.ALWAYS : BasketGuess.Expectation.NEVER),
                last.orElse(0));
        return fileOptions.read(files, context, context.data().root());
    }

    @Override
    public Effort effort() {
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
