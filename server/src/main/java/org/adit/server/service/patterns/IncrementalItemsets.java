package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.mining.patterns.itemsets.LatticeRefresh;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Stores itemsets or rules with their lattice, and brings them up to date. */
final class IncrementalItemsets {
    private final TableName name;
    private final ItemsetOptions options;
    private final Map<String, Long> values;
    private final @Nullable AssociationOptions rules;
    private final Context context;
    private final PatternTable table;

    /** Fails if the name is that of another kind of table. */
    IncrementalItemsets(
            TableName name,
            ItemsetOptions options,
            Map<String, Long> values,
            @Nullable AssociationOptions rules,
            Context context) {
        this.name = name;
        this.options = options;
        this.values = values;
        this.rules = rules;
        this.context = context;
        this.table = rules == null
                ? new PatternTable(name, ItemsetReport.FIELDS, "itemset", context)
                : new PatternTable(name, AssociationReport.FIELDS, "rule", context);
    }

    BasketFindings start(BasketSource.Opened source, Listing listing) {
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
        ItemTables.warnOfSpellings(source.taxonomy(), everything.added().names(), context.reporter());
        return update(nothing, info.version(), everything, listing, BasketFindings.AllRows.FIRST_TIME);
    }

    BasketFindings refresh(StoredLattice old, Listing listing) {
        Table current = old.openFollowed(name, context);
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
            return update(
                    nothing,
                    version,
                    fromNothing(old, chosen.apply(RowSelection.allOf(current))),
                    listing,
                    isSampled ? BasketFindings.AllRows.SAMPLED : BasketFindings.AllRows.TABLE_REPLACED);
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
                new BasketFindings.ChangedRows(appended.count(), deleted.count(), mates.count()));
    }

    /** The old rows that share a basket with a changed one. */
    private static RowSelection matesOf(RowSelection changed, RowSelection kept, BasketLayout shape) {
        return shape instanceof BasketLayout.ByItem byItem
                ? kept.having(byItem.id(), changed.column(byItem.id()).values())
                : kept.none();
    }

    private LatticeRefresh.Change fromNothing(StoredLattice stored, RowSelection rows) {
        Baskets all = read(stored, rows);
        return new LatticeRefresh.Change(all, read(stored, rows.none()), () -> all);
    }

    private Baskets read(StoredLattice stored, RowSelection rows) {
        return stored.shape().read(rows, stored.taxonomy(), context.budget());
    }

    private BasketFindings update(
            StoredLattice old,
            String version,
            LatticeRefresh.Change change,
            Listing listing,
            BasketFindings.RowsRead read) {
        Threshold threshold = options.patterns()
                .threshold()
                .orElseThrow(() -> Arguments.bad(name + " needs a threshold; give --min-count N or --min-support F"));
        ItemsetOptions oldOptions = StoredLattice.bind(old.options()).get(ItemsetOptions.class);
        LatticeRefresh.Outcome outcome = new LatticeRefresh(
                        old.lattice(),
                        items -> scope(oldOptions, old.values(), old, items, Reporter.SILENT),
                        change,
                        threshold,
                        items -> scope(options, values, old, items, context.reporter()))
                .run(context.miningContext());
        Lattice lattice = outcome.lattice();
        StoredLattice next = new StoredLattice(
                old.holdsRules(),
                old.table(),
                version,
                old.where(),
                old.shape(),
                old.taxonomy(),
                rules == null ? StoredLattice.toStore(options) : StoredLattice.toStore(options, rules),
                values,
                old.emptyBaskets()
                        + change.added().emptyOnes()
                        - change.removed().emptyOnes(),
                lattice);
        Function<Listing, BasketFindings.Found> patterns = patternsOf(next);
        // A listing can be refused, so it is chosen before anything is stored.
        BasketFindings.Found shown = patterns.apply(listing);
        if (!version.equals(old.version())
                || !next.options().equals(old.options())
                || !next.values().equals(old.values())) {
            table.store(patterns.apply(listing.unabridged()), next);
        }
        return new BasketFindings(
                shown, new BasketFindings.Update(name, old.table(), read, outcome.border(), outcome.recounted()));
    }

    private static Lattice.Scope scope(
            ItemsetOptions wanted,
            Map<String, Long> values,
            StoredLattice stored,
            List<String> items,
            Reporter reporter) {
        return new Lattice.Scope(
                wanted.searchedKind(),
                new SetFilter(wanted.constraints(items, values, reporter), stored.taxonomy(), items));
    }

    private Function<Listing, BasketFindings.Found> patternsOf(StoredLattice stored) {
        Lattice lattice = stored.lattice();
        HeldItemsets itemsets = options.choose(lattice.frequent(
                scope(options, values, stored, lattice.items(), Reporter.SILENT), context.miningContext()));
        List<String> names = lattice.sortedItems();
        BasketStatistics baskets = new BasketStatistics(
                false, lattice.baskets(), stored.emptyBaskets(), lattice.highestCount(), stored.shape());
        if (rules == null) {
            return listing -> BasketFindings.FoundItemsets.choose(
                    itemsets, listing, options.kind(), names, lattice.minCount(), baskets, context.reporter());
        }
        AssociationSearch search = new AssociationSearch(rules, names, context);
        return listing -> search.choose(itemsets, listing, lattice.minCount(), baskets);
    }
}
