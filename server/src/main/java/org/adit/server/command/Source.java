package org.adit.server.command;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.engine.Reuse;
import org.adit.server.load.ColumnPlan;
import org.adit.server.load.Detected;
import org.adit.server.load.ParsedTable;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The table that a verb reads: a file, standard input or a stored table, and the part of it that is wanted. */
final class Source {
    @Parameters(
            index = "0+",
            arity = "1..*",
            paramLabel = "SOURCE",
            description =
                    "A stored table's name, or anything that load reads: files, a folder, - for standard input, or a database.")
    private List<String> names = new ArrayList<>();

    @Mixin
    private Narrowing narrowing = new Narrowing();

    @Mixin
    private FileOptions fileOptions = new FileOptions();

    /** An open table, the chosen columns in table order, and where results on it are kept. */
    record Opened(Primitives data, List<String> columns, Reuse reuse, Detected detected) {}

    String label() {
        return FileSource.label(names);
    }

    Narrowing narrowing() {
        return narrowing;
    }

    /**
     * Opens the table until the context's holds are closed. Of a file, only the chosen columns are encoded, and those that
     * {@code alsoNeeded} picks from all the names; that is asked first, so a slip in a name costs no wait.
     */
    Result read(Context context, UnaryOperator<List<String>> alsoNeeded, Function<Opened, Result> work) {
        String name = names.getFirst();
        boolean isName = names.size() == 1 && TableName.isValid(name);
        boolean stored = isName && context.data().contains(new TableName(name));
        if (!isName || context.files().has(name) || (!stored && context.files().hasFolder(name))) {
            if (stored) {
                context.reporter().warn(name + " is both a file and a stored table; reading the file");
            }
            return readFile(context.withOwnReuse(), alsoNeeded, work);
        }
        if (!stored) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    "no file " + name + ", and no table of that name in "
                            + context.data().root() + "; " + context.data().hintFor(name));
        }
        if (!fileOptions.isDefault()) {
            throw Arguments.bad("options such as --separator, --missing and --type apply to a file, and " + name
                    + " is a stored table; give them to load");
        }
        Table table = context.holds().keep(context.data().open(new TableName(name)));
        return work.apply(new Opened(
                context.engine(table),
                narrowing.columns(name, table.info().columnNames()),
                context.reuse(),
                Detected.NOTHING));
    }

    private Result readFile(Context context, UnaryOperator<List<String>> alsoNeeded, Function<Opened, Result> work) {
        String label = FileSource.label(names);
        Opened opened;
        try (ParsedTable parsed = fileOptions.read(names, context, context.temporaryFolder())) {
            List<String> all = parsed.columnNames();
            List<String> chosen = narrowing.columns(label, all);
            Set<String> needed = new HashSet<>(narrowing.narrowsRows() ? all : chosen);
            alsoNeeded.apply(all).forEach(column -> needed.add(TableInfo.columnName(label, column, all)));
            Table encoded = context.holds()
                    .keep(parsed.toTemporaryTable(ColumnPlan.alone(
                            all.stream().filter(needed::contains).toList())));
            opened = new Opened(context.engine(encoded), chosen, context.reuse(), parsed.detected());
        }
        return work.apply(opened);
    }
}
