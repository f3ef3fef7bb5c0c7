package org.adit.server.service.tables;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.FileOptions;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Narrowing;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "load",
        header = "Store a file as a table, so that later commands start at once.",
        footer = {
            "%nExamples:",
            "  adit load examples/insurance.csv --as insurance",
            "  adit load jdbc:sqlite:shop.db --query \"select * from orders\" --as orders"
        })
public final class LoadVerb implements Verb {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Files or a folder in CSV, xlsx, Parquet, ARFF, JSON Lines, FIMI or SPMF, packed or not; - for standard input; or a database.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--as",
            paramLabel = "NAME",
            order = 1,
            description =
                    "The table's name. A table of that name is replaced. Default: the file's name, if that is free.")
    private @Nullable String name;

    @Mixin
    private LayoutOption layout = new LayoutOption();

    @Mixin
    private Narrowing narrowing = new Narrowing();

    @Mixin
    private FileOptions fileOptions = new FileOptions();

    @Override
    public Result run(Context context) {
        DataFolder data = context.data();
        String file = files.getFirst();
        if (name == null && (files.size() > 1 || file.equals(FileSource.STANDARD_INPUT) || Database.isAddress(file))) {
            throw Arguments.bad(FileSource.label(files) + " gives the table no name; give it one with --as NAME");
        }
        TableName table = new TableName(name == null ? TableName.suggestFor(file) : name);
        try (TableChange change = data.change(table)) {
            boolean replaces = data.contains(table);
            if (replaces && name == null) {
                throw Arguments.bad("there is a table " + table + " already; replace it with --as " + table
                        + ", or choose another name");
            }
            fileOptions.expectBaskets(layout.expectation(BasketGuess.Expectation.IF_PLAIN), 0);
            try (ParsedTable parsed = fileOptions.read(files, context, data.root())) {
                List<ColumnPlan> plans =
                        ColumnPlan.alone(narrowing.columns(FileSource.label(files), parsed.columnNames()));
                change.replace(FileContent.of(parsed, plans, narrowing, context));
            }
            DataFolder.Listing stored = data.describe(table);
            TableInfo info = stored.info();
            return Result.builder()
                    .headline((replaces ? "Replaced " + table + " with " : "Stored " + table + " with ")
                            + Wording.count(info.rows(), "row") + " and "
                            + Wording.count(info.columns().size(), "column") + " in " + data.root() + ".")
                    .summary("table", table.text())
                    .summary("rows", info.rows())
                    .summary("columns", info.columns().size())
                    .summary("bytes", stored.bytes())
                    .build();
        }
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
