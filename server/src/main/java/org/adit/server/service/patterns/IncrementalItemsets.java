package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.mining.patterns.itemsets.LatticeRefresh;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.OptionValues;
import org.adit.server.service.report.Listing;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Stores itemsets or rules with their lattice, and brings them up to date. */
final class IncrementalItemsets {
    private final TableName name;
    private final ItemsetOptions options;
    private final @Nullable AssociationOptions rules;
    private final Context context;
    private final SmallTable table;

    /** Fails if the name is that of another kind of table. */
    IncrementalItemsets(TableName name, ItemsetOptions options, @Nullable AssociationOptions rules, Context context) {
        this.name = name;
        this.options = options;
        this.rules = rules;
        this.context = context;
        List<String> columns = rules == null ? ItemsetReport.COLUMNS : AssociationReport.COLUMNS;
        this.table = new SmallTable(
                name,
                columns.stream()
                        .map(column -> columns.indexOf(column) < columns.indexOf("count")
                                ? new Heading(column, null, ColumnType.TEXT)
                                : new Heading(column, ColumnType.NUMBER, ColumnType.NUMBER))
                        .toList(),
                context);
        table.requireReplaceable();
    }

    Result start(BasketSource.Opened source, Listing listing) {
        TableInfo info = source.table().data().table();
        StoredLattice nothing = new StoredLattice(
                rules != null,
                info.name(),
                "",
                source.where().toString(),
                source.shape(),
                source.taxonomy(),
                Map.of(),
                Map.of(),
                0,
                Lattice.empty());
        LatticeRefresh.Change everything = fromNothing(nothing, source.rows());
        ItemTables.warnIfUnrelated(source.taxonomy(), everything.added().names(), context.reporter());
        return update(
                nothing,
                info.version(),
                everything,
                listing,
                (result, outcome) -> result.headline(
                        "Stored as " + name + ", with a border of " + Wording.count(outcome.border(), "set")
                                + ". After " + info.name() + " changes, run: adit refresh " + name));
    }

    Result refresh(StoredLattice old, Listing listing) {
        if (!context.data().contains(new TableName(old.table()))) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    name + " follows the table " + old.table()
                            + ", which is gone; load that again, or see the last result with: adit export " + name);
        }
        Table current = context.holds().keep(context.data().open(new TableName(old.table())));
        String version = current.info().version();
        Cover where = ConditionParser.parse(old.where(), current.info());
        UnaryOperator<RowSelection> chosen = rows -> rows.meeting(where, context.withOwnEngineCache()::engine);
        // A sample goes by the numbers of the rows, which a change may shift.
        boolean isSampled = !version.equals(old.version())
                && where.allConditions().anyMatch(condition -> condition.operator() == Operator.SAMPLE);
        RowSelection.Change rows = isSampled
                ? null
                : RowSelection.changeSince(old.version(), current).orElse(null);
        if (rows == null) {
            StoredLattice nothing = new StoredLattice(
                    old.holdsRules(),
                    old.table(),
                    "",
                    old.where(),
                    old.shape(),
                    old.taxonomy(),
                    Map.of(),
                    Map.of(),
                    0,
                    Lattice.empty());
            String why = isSampled ? "--where draws a sample" : old.table() + " has been replaced";
            return update(
                    nothing,
                    version,
                    fromNothing(old, chosen.apply(RowSelection.allOf(current))),
                    listing,
                    (result, outcome) -> result.headline("Read all rows again, because " + why + ".")
                            .summary("read_old_rows", true));
        }
        RowSelection appended = chosen.apply(rows.appended());
        RowSelection deleted = chosen.apply(rows.deleted());
        RowSelection mates = chosen.apply(matesOf(appended.and(deleted), rows.kept(), old.shape()));
        LatticeRefresh.Change change = new LatticeRefresh.Change(
                read(old, mates.and(appended)),
                read(old, mates.and(deleted)),
                () -> read(old, chosen.apply(RowSelection.allOf(current))));
        return update(
                old,
                version,
                change,
                listing,
                (result, outcome) -> result.headline("Followed " + Wording.count(appended.count(), "appended row")
                                + " and " + Wording.count(deleted.count(), "deleted row") + " of " + old.table() + ". "
                                + (outcome.recounted() > 0
                                        ? "The border moved, so old rows were read for "
                                                + Wording.count(outcome.recounted(), "set") + "."
                                        : mates.count() > 0
                                                ? "Of the old rows, only " + Wording.count(mates.count(), "row")
                                                        + " in the changed baskets had to be read."
                                                : "No old row was read."))
                        .summary("appended", (long) appended.count())
                        .summary("deleted", (long) deleted.count())
                        .summary("read_old_rows", outcome.recounted() > 0 || mates.count() > 0)
                        .summary("recounted", outcome.recounted()));
    }

    /** The old rows that share a basket with a changed one. */
    private static RowSelection matesOf(RowSelection changed, RowSelection kept, BasketLayout shape) {
        return shape instanceof BasketLayout.ByItem byItem
                ? kept.having(byItem.id(), changed.column(byItem.id()).values())
                : kept.none();
    }

    private static LatticeRefresh.Change fromNothing(StoredLattice stored, RowSelection rows) {
        Baskets all = read(stored, rows);
        return new LatticeRefresh.Change(all, read(stored, rows.none()), () -> all);
    }

    private static Baskets read(StoredLattice stored, RowSelection rows) {
        return stored.shape().read(rows, stored.taxonomy());
    }

    private Result update(
            StoredLattice old,
            String version,
            LatticeRefresh.Change change,
            Listing listing,
            BiConsumer<Result.Builder, LatticeRefresh.Outcome> account) {
        Threshold threshold = options.patterns
                .threshold()
                .orElseThrow(() -> Arguments.bad(name + " needs a threshold; give --min-count N or --min-support F"));
        ItemsetOptions oldOptions = new ItemsetOptions();
        OptionValues.fillUnset(old.options(), oldOptions);
        oldOptions.values = old.values();
        LatticeRefresh.Outcome outcome = new LatticeRefresh(
                        old.lattice(),
                        items -> scope(oldOptions, old, items, Reporter.SILENT),
                        change,
                        threshold,
                        items -> scope(options, old, items, context.reporter()))
                .run(context.miningContext());
        Lattice lattice = outcome.lattice();
        StoredLattice next = new StoredLattice(
                old.holdsRules(),
                old.table(),
                version,
                old.where(),
                old.shape(),
                old.taxonomy(),
                rules == null ? OptionValues.of(options) : OptionValues.of(options, rules),
                options.values,
                old.emptyBaskets()
                        + change.added().emptyOnes()
                        - change.removed().emptyOnes(),
                lattice);
        BiFunction<Listing, Result.Builder, Result> report = report(next);
        Result.Builder result = Result.builder().summary("table", name.text());
        account.accept(result, outcome);
        // What can be refused comes before the change.
        Result shown = report.apply(listing, result.summary("border", outcome.border()));
        if (!version.equals(old.version())
                || !next.options().equals(old.options())
                || !next.values().equals(old.values())) {
            store(report.apply(listing.unabridged(), Result.builder()), next);
        }
        return shown;
    }

    private static Lattice.Scope scope(
            ItemsetOptions wanted, StoredLattice stored, List<String> items, Reporter reporter) {
        return new Lattice.Scope(
                wanted.kind(), new SetFilter(wanted.constraints(items, reporter), stored.taxonomy(), items));
    }

    private BiFunction<Listing, Result.Builder, Result> report(StoredLattice stored) {
        Lattice lattice = stored.lattice();
        HeldItemsets itemsets =
                lattice.frequent(scope(options, stored, lattice.items(), Reporter.SILENT), context.miningContext());
        List<String> names = lattice.sortedItems();
        Census census = new Census(
                "basket",
                lattice.baskets(),
                stored.emptyBaskets(),
                lattice.highestCount(),
                BasketSource.describe(stored.shape()));
        if (rules == null) {
            return (listing, result) ->
                    ItemsetReport.of(itemsets, names, options.kind(), lattice.minCount(), census, listing, result);
        }
        AssociationReport report = new AssociationReport(rules, names, context);
        return (listing, result) -> report.of(itemsets, lattice.minCount(), census, listing, result);
    }

    private void store(Result whole, StoredLattice stored) {
        Iterable<List<Object>> rows = Rows.map(
                whole.rows(),
                row -> IntStream.range(0, row.size())
                        .mapToObj(field -> Objects.<Object>requireNonNullElse(
                                whole.fields().get(field).readable(row.get(field)), ""))
                        .toList());
        table.store(
                rules == null ? "itemset" : "rule", rows, change -> change.attach(stored.encode(), stored.version()));
    }
}
