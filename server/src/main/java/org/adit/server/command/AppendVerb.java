package org.adit.server.command;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.StringJoiner;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.load.ParsedTable;
import org.adit.server.load.TableEditor;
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
final class AppendVerb implements Verb {
    @Parameters(
            index = "0",
            paramLabel = "FILE",
            description = "A CSV file with the table's columns in any order, or - for standard input.")
    private String file = "";

    @Option(names = "--to", required = true, paramLabel = "NAME", order = 1, description = "The stored table.")
    private String name = "";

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
                ParsedTable parsed = fileOptions.read(file, context, data.root())) {
            List<String> columns = table.info().columnNames();
            checkColumns(narrowing.columns(FileSource.label(file), parsed.columnNames()), columns);
            TableEditor editor = new TableEditor(
                    table, context.engine(table).bins(columns), change, context.facilities(data.root()));
            int added = editor.append(FileContent.of(parsed, file, editor.plans(), narrowing, context));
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

    private void checkColumns(List<String> inFile, List<String> inTable) {
        List<String> absent = new ArrayList<>(inTable);
        absent.removeAll(new HashSet<>(inFile));
        List<String> surplus = new ArrayList<>(inFile);
        surplus.removeAll(new HashSet<>(inTable));
        StringJoiner problems = new StringJoiner(", and ");
        if (!absent.isEmpty()) {
            problems.add("lacks " + Wording.list(absent, absent.size()));
        }
        if (!surplus.isEmpty()) {
            problems.add("has " + Wording.list(surplus, surplus.size()) + " too");
        }
        if (problems.length() > 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    FileSource.label(file) + " needs the columns of " + name + ", but " + problems
                            + "; correct its header, or leave columns out with --ignore");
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
}
