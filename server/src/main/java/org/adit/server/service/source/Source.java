package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.engine.Engine;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The table that a verb reads: a file, standard input or a stored table, and the part of it that is wanted. */
public final class Source {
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

    /** Whether a file beside this source takes the options too. */
    private boolean sharesOptions;

    /** Picks the columns of a file to encode among the chosen ones, and may say how. */
    private BiFunction<UntypedColumns, List<String>, List<String>> choice = (parsed, chosen) -> chosen;

    /** An open table, the chosen columns in table order, and where results on it are kept. */
    public record Opened(Primitives data, List<String> columns, EngineCache engineCache, DetectedFormat detected) {
        /** For a miner that reads values itself, and so runs only where the table is. */
        public RowSelection rows() {
            return ((Engine) data).allRows();
        }
    }

    public String label() {
        return FileSource.label(names);
    }

    public boolean hasFileOptions() {
        return !fileOptions.isDefault();
    }

    public List<String> readingOptions() {
        return fileOptions.toArguments();
    }

    /** Has no table of its own, and lends these options to a file beside it. */
    public static Source readingWith(List<String> options) {
        Source source = new Source();
        source.fileOptions = FileOptions.parse(options);
        return source;
    }

    public Narrowing narrowing() {
        return narrowing;
    }

    /** Another table, whole, and read with the same options if it is a file. Fails at once if there is none. */
    public Source beside(String name, Context context) {
        Source other = new Source();
        other.names = List.of(name);
        if (other.isFile(context)) {
            other.fileOptions = names.stream().anyMatch(Database::isAddress) ? new FileOptions() : fileOptions;
            sharesOptions = true;
            if (context.cluster() == null
                    && !context.files().has(name)
                    && !context.files().hasFolder(name)) {
                context.files().open(name).close();
            }
        } else {
            other.requireStored(context);
        }
        return other;
    }

    /**
     * Opens the table until the context's holds are closed. Of a file, only the chosen columns are encoded, and those that
     * {@code alsoNeeded} picks from all the names; that is asked first, so a slip in a name costs no wait.
     */
    public Result read(Context context, UnaryOperator<List<String>> alsoNeeded, Function<Opened, Result> work) {
        return work.apply(open(context, all -> ColumnPlan.alone(alsoNeeded.apply(all))));
    }

    /** The same for baskets. Of a file, {@code columns} picks those to encode among the chosen ones, and may say how. */
    public Opened openBaskets(
            Context context,
            BasketGuess.Expectation expectation,
            BiFunction<UntypedColumns, List<String>, List<String>> columns) {
        fileOptions.expectBaskets(expectation, 0);
        choice = columns;
        return open(context, all -> List.of());
    }

    /** A table that says something about items, which its first columns name. Of a file, no cell of those is typed. */
    public static Opened openAboutItems(String name, boolean isAllText, Context anywhere) {
        Context context = anywhere.on(null);
        Source source = new Source();
        source.names = List.of(name);
        if (isAllText && source.isFile(context)) {
            source.fileOptions.takeFirstRowAsData();
        }
        return source.openBaskets(context, BasketGuess.Expectation.NEVER, (parsed, all) -> {
            all.stream().limit(isAllText ? all.size() : 1).forEach(parsed::preferText);
            return all;
        });
    }

    /** The same for a table that must have these columns, with these types. {@code user} is what needs them. */
    public <T> T readAs(Context context, Map<String, ColumnType> types, String user, Function<Opened, T> work) {
        Opened opened = open(context, all -> plansFor(types, all, user));
        TableInfo table = opened.data().table();
        for (ColumnPlan plan : plansFor(types, table.columnNames(), user)) {
            ColumnInfo column = table.column(plan.name());
            if (column.type() != plan.type() && column.distinct() > 0) {
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        column.name() + " holds " + column.type().plural() + " in " + label() + ", and " + user
                                + " needs " + requireNonNull(plan.type()).plural() + "; load the table with --type "
                                + column.name() + "=" + plan.type());
            }
        }
        return work.apply(opened);
    }

    private List<ColumnPlan> plansFor(Map<String, ColumnType> types, List<String> all, String user) {
        List<String> absent = types.keySet().stream()
                .filter(column -> Spelling.match(column, all).isEmpty())
                .sorted()
                .toList();
        if (!absent.isEmpty()) {
            throw new AditException(
                    ErrorCode.UNKNOWN_COLUMN,
                    label() + " has no column " + Wording.list(absent, absent.size()) + ", which " + user
                            + " needs; its columns are " + Wording.list(all, all.size()));
        }
        return types.entrySet().stream()
                .map(column -> new ColumnPlan(
                        TableInfo.columnName(label(), column.getKey(), all), column.getValue(), new Bins(List.of()), 0))
                .toList();
    }

    private boolean isStored(Context context) {
        return names.size() == 1
                && TableName.isValid(names.getFirst())
                && context.data().contains(new TableName(names.getFirst()));
    }

    public boolean isFile(Context context) {
        String name = names.getFirst();
        return context.cluster() != null
                || names.size() > 1
                || !TableName.isValid(name)
                || context.files().has(name)
                || (!isStored(context) && context.files().hasFolder(name));
    }

    private void requireStored(Context context) {
        String name = names.getFirst();
        if (!isStored(context)) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    "no file " + name + ", and no table of that name in "
                            + context.data().root() + "; " + context.data().hintFor(name));
        }
    }

    private Opened open(Context context, Function<List<String>, List<ColumnPlan>> alsoNeeded) {
        String name = names.getFirst();
        if (isFile(context)) {
            if (context.cluster() == null && isStored(context)) {
                context.reporter().warn(name + " is both a file and a stored table; reading the file");
            }
            return openFile(context.withOwnEngineCache(), alsoNeeded);
        }
        requireStored(context);
        if (hasFileOptions() && !sharesOptions) {
            throw Arguments.bad("options such as --separator, --missing and --type apply to a file, and " + name
                    + " is a stored table; give them to load");
        }
        Table table = context.holds().keep(context.data().open(new TableName(name)));
        return new Opened(
                context.engine(table),
                narrowing.columns(name, table.info().columnNames()),
                context.engineCache(),
                DetectedFormat.NOTHING);
    }

    private Opened openFile(Context context, Function<List<String>, List<ColumnPlan>> alsoNeeded) {
        Cluster cluster = context.cluster();
        if (cluster != null) {
            Cluster.Pending pending = fileOptions.readOn(cluster, names, context);
            return encode(pending, alsoNeeded, pending::encode, pending::detected, context);
        }
        try (ParsedTable parsed = fileOptions.read(names, context, context.temporaryFolder())) {
            return encode(
                    parsed,
                    alsoNeeded,
                    plans -> context.engine(context.holds().keep(parsed.toTemporaryTable(plans))),
                    parsed::detected,
                    context);
        }
    }

    private Opened encode(
            UntypedColumns parsed,
            Function<List<String>, List<ColumnPlan>> alsoNeeded,
            Function<List<ColumnPlan>, Primitives> encoder,
            Supplier<DetectedFormat> detected,
            Context context) {
        List<String> all = parsed.columnNames();
        List<String> chosen = choice.apply(parsed, narrowing.columns(label(), all));
        Map<String, ColumnPlan> plans = new HashMap<>();
        (narrowing.narrowsRows() ? all : chosen).forEach(column -> plans.put(column, ColumnPlan.alone(column)));
        for (ColumnPlan plan : alsoNeeded.apply(all)) {
            String column = TableInfo.columnName(label(), plan.name(), all);
            plans.put(column, plan.type() == null ? ColumnPlan.alone(column) : plan);
        }
        Primitives data = encoder.apply(all.stream()
                .flatMap(column -> Stream.ofNullable(plans.get(column)))
                .toList());
        return new Opened(data, chosen, context.engineCache(), detected.get());
    }
}
