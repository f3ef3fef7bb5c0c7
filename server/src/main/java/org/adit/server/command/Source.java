package org.adit.server.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.server.load.ParsedTable;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.adit.server.storage.TemporaryTable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The table that a verb reads: a file, standard input or a stored table, and the part of it that is wanted. */
final class Source {
    @Parameters(
            index = "0",
            paramLabel = "SOURCE",
            description = "A CSV file, - for standard input, or a stored table's name.")
    private String name = "";

    @Mixin
    private Narrowing narrowing = new Narrowing();

    @Mixin
    private FileOptions fileOptions = new FileOptions();

    private List<String> chosen = List.of();

    Narrowing narrowing() {
        return narrowing;
    }

    /** The chosen columns of the opened table, in table order. */
    List<String> columns() {
        return chosen;
    }

    /**
     * Opens the table. Of a file, only the chosen columns are encoded, and those that {@code alsoNeeded} picks from all
     * the names; that is asked first, so a slip in a name costs no wait.
     */
    Table open(Context context, UnaryOperator<List<String>> alsoNeeded) {
        boolean stored = TableName.isValid(name) && context.data().contains(new TableName(name));
        if (!namesFile(stored)) {
            return openStored(context, stored);
        }
        if (stored) {
            context.reporter().warn(name + " is both a file and a stored table; reading the file");
        }
        String label = name.equals(FileOptions.STANDARD_INPUT) ? "standard input" : name;
        try (ParsedTable parsed = fileOptions.read(name, context, context.temporaryFolder())) {
            List<String> all = parsed.columnNames();
            chosen = narrowing.columns(label, all);
            Set<String> needed = new HashSet<>(chosen);
            for (String column : alsoNeeded.apply(all)) {
                if (!all.contains(column)) {
                    throw TableInfo.unknownColumn(label, column, all);
                }
                needed.add(column);
            }
            List<String> encoded = narrowing.narrowsRows()
                    ? all
                    : all.stream().filter(needed::contains).toList();

            return TemporaryTable.create(
                    label, context.disk(), context.temporaryFolder(), segment -> parsed.writeTo(segment, encoded));
        }
    }

    private boolean namesFile(boolean stored) {
        if (name.equals(FileOptions.STANDARD_INPUT)) {
            return true;
        }
        Path path = Path.of(name);
        return !name.isEmpty() && !Files.notExists(path) && !(stored && Files.isDirectory(path));
    }

    private Table openStored(Context context, boolean stored) {
        if (!stored && TableName.isValid(name)) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    "no file " + name + ", and no table of that name in " + context.dataFolder() + "; "
                            + context.data().hintFor(name));
        }
        if (!stored) {
            throw new AditException(ErrorCode.BAD_INPUT, "no file " + name + "; check the path");
        }
        if (!fileOptions.isDefault()) {
            throw Arguments.bad("--separator, --encoding and --missing apply to a file, and " + name
                    + " is a stored table; give them to load");
        }
        Table table = context.data().open(new TableName(name));
        try {
            chosen = narrowing.columns(name, table.info().columnNames());
            return table;
        } catch (AditException e) {
            table.close();
            throw e;
        }
    }
}
