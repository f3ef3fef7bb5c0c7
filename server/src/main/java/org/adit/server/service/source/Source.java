package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.rows.RowSource;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** The table that a verb reads: a file, standard input or a stored table, and the part of it that is wanted. */
public record Source(
        @Positional(
                label = "SOURCE",
                help =
                        "A stored table's name, or anything that load reads: files, a folder, - for standard input, or a database.")
        List<String> names,

        Subset subset,
        FileOptions fileOptions) {

    /**
     * An open table.
     *
     * @param local reads its rows, or is null if the table is on other machines
     * @param columns the chosen ones, in table order
     * @param engineCache holds results on this table
     */
    public record Opened(
            Primitives data,
            @Nullable RowSource local,
            List<String> columns,
            EngineCache engineCache,
            DetectedFormat detected) {
        /** A table that can only be counted. */
        public Opened(Primitives data, List<String> columns, EngineCache engineCache, DetectedFormat detected) {
            this(data, null, columns, engineCache, detected);
        }

        /** Names the first row of a cover, as the end of a message. */
        String locate(Cover cover) {
            return local == null
                    ? ""
                    : ", first in row "
                            + (((Number) requireNonNull(local.read(cover, List.of(), 0)
                                                    .iterator()
                                                    .next()
                                                    .getFirst()))
                                            .longValue()
                                    + 1);
        }

        /** For a verb that reads values itself, and so runs only where the table is. */
        public RowSource rows() {
            if (local == null) {
                throw Arguments.bad(
                        "the rows of " + data.table().name() + " are on other machines, and can only be counted");
            }
            return local;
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
        return new Source(List.of(), QueryBinder.defaults(Subset.class), FileOptions.parse(options));
    }

    private static Source whole(String name, FileOptions options) {
        return new Source(List.of(name), QueryBinder.defaults(Subset.class), options);
    }

    static Opened openWhole(String name, Context context) {
        return whole(name, FileOptions.NONE).open(context, List.of(), all -> List.of());
    }

    /** Another table, whole, and read with the same options if it is a file. Fails at once if there is none. */
    public Source beside(String name, Context context) {
        Source other = whole(name, FileOptions.NONE);
        if (!other.isFile(context)) {
            other.requireStored(context);
            return other;
        }
        if (context.cluster() == null
                && !context.files().has(name)
                && !context.files().hasFolder(name)) {
            context.files().open(name).close();
        }
        return names.stream().anyMatch(Database::isAddress) ? other : whole(name, fileOptions);
    }

    /** This source with the joins and the derived columns of another. */
    public Source joinedLike(Source other) {

        return new Source(names, new Subset(null, List.of(), List.of(), other.subset.added()), fileOptions);
    }

    /** This source, for use with one from {@link #beside}. A stored table leaves the file options to a file beside it. */
    public Source sharingOptionsWith(Source other, Context context) {
        return !isFile(context) && other.isFile(context) && hasFileOptions()
                ? new Source(names, subset, FileOptions.NONE)
                : this;
    }

    /**
     * Opens the table until the context's resources are closed. Of a file, only the chosen columns are encoded, and those that
     * {@code alsoNeeded} picks from all the names; that is asked first, so a misspelt name fails before any column is encoded.
     */
    public <T> T read(Context context, UnaryOperator<List<String>> alsoNeeded, Function<Opened, T> work) {
        return work.apply(open(context, List.of(), all -> ColumnPlan.alone(alsoNeeded.apply(all))));
    }

    /** Opens this table with the rows of another after its own, as {@link StackedTables} has them. Columns are added to both. */
    public Opened stackedOn(String baseline, EarlierRows known, List<DerivedColumn> remembered, Context context) {
        if (context.cluster() != null) {
            throw Arguments.bad(
                    "--baseline reads rows on this machine; read both in Spark as one table, and give --before");
        }
        Source other = beside(baseline, context);
        Source own = sharingOptionsWith(other, context);
        Opened source = new Source(names, QueryBinder.defaults(Subset.class), own.fileOptions)
                .readIn(context, known, List.of(), opened -> opened);
        Table earlier = other.readIn(
                context,
                new EarlierRows(known.notes()
                        .with(EarlierRows.of(source, source.columns()).notes())),
                List.of(),
                opened -> ((ExtensibleEngine) opened.data()).extended());
        Table stacked = StackedTables.of(((ExtensibleEngine) source.data()).extended(), earlier, context);
        return extend(
                stacked,
                StackedTables.ownColumns(stacked),
                remembered,
                source.detected(),
                context.withOwnEngineCache());
    }

    /** The same for baskets. Of a file, {@code columns} picks those to encode among the chosen ones, and may say how. */
    public Opened openBaskets(
            Context context,
            BasketGuess.Expectation expectation,
            BiFunction<UntypedColumns, List<String>, List<String>> columns) {
        return open(context, List.of(), expectation, columns, all -> List.of());
    }

    /** A table that says something about items, which its first columns name. Of a file, no cell of those is typed. */
    public static Opened openAboutItems(String name, boolean isAllText, Context anywhere) {
        Context context = anywhere.on(null);
        Source source = whole(name, FileOptions.NONE);
        if (isAllText && source.isFile(context)) {
            source = whole(name, FileOptions.NONE.withoutHeader());
        }
        return source.openBaskets(context, BasketGuess.Expectation.NEVER, (parsed, all) -> {
            all.stream().limit(isAllText ? all.size() : 1).forEach(parsed::preferText);
            return all;
        });
    }

    /** The same for new rows that something stored is used on. */
    public <T> T readIn(Context context, EarlierRows earlier, List<DerivedColumn> derived, Function<Opened, T> work) {
        return work.apply(openLike(earlier, context, derived, ColumnPlan::alone));
    }

    private Opened openLike(
            EarlierRows earlier,
            Context context,
            List<DerivedColumn> derived,
            Function<List<String>, List<ColumnPlan>> plans) {
        Opened opened = open(context, derived, plans.andThen(earlier::applyTo));
        if (!isFile(context)) {
            earlier.checkStored(opened, label(), context.reporter()::warn);
        }
        return opened;
    }

    /** The same for a table that must have these columns, with these types. {@code user} is what needs them. */
    public <T> T readAs(
            Context context,
            Map<String, ColumnType> types,
            EarlierRows earlier,
            List<DerivedColumn> derived,
            String user,
            Function<Opened, T> work) {
        Opened opened = openLike(
                earlier,
                context,
                derived,
                all -> Stream.concat(ColumnPlan.alone(all).stream(), plansFor(types, all, user).stream())
                        .toList());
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

    private Opened open(
            Context context, List<DerivedColumn> remembered, Function<List<String>, List<ColumnPlan>> alsoNeeded) {
        return open(context, remembered, BasketGuess.Expectation.IF_PLAIN, (parsed, chosen) -> chosen, alsoNeeded);
    }

    private Opened open(
            Context context,
            List<DerivedColumn> remembered,
            BasketGuess.Expectation expectation,
            BiFunction<UntypedColumns, List<String>, List<String>> choice,
            Function<List<String>, List<ColumnPlan>> alsoNeeded) {
        String name = names.getFirst();
        if (isFile(context)) {
            if (context.cluster() == null && isStored(context)) {
                context.reporter().warn(name + " is both a file and a stored table; reading the file");
            }
            return checked(
                    new FileOpener(this, remembered, choice, alsoNeeded)
                            .open(expectation, context.withOwnEngineCache()),
                    context);
        }
        requireStored(context);
        if (hasFileOptions()) {
            throw Arguments.bad("options such as --separator, --missing and --type apply to a file, and " + name
                    + " is a stored table; give them to load");
        }
        Table table = context.resources().keep(context.data().open(new TableName(name)));
        return extend(table, table.info().columnNames(), remembered, DetectedFormat.ofStored(table), context);
    }

    private Opened extend(
            Table table, List<String> own, List<DerivedColumn> remembered, DetectedFormat detected, Context context) {
        Additions additions = new Additions(subset.added(), remembered, own, context);
        List<String> chosen = subset.columns(label(), additions.names());
        ExtensibleEngine engine = new ExtensibleEngine(table, context);
        additions.applyTo(engine);
        return checked(new Opened(engine, engine, chosen, context.engineCache(), detected), context);
    }

    private Opened checked(Opened table, Context context) {
        String where = subset.where();
        if (where != null && MidnightBounds.mayBeIn(where)) {
            MidnightBounds.warn(where, subset.rows(table.data()), context.reporter());
        }
        return table;
    }
}
