package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.source.Join;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.Subset;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** The baskets or sequences that a verb reads, in whatever layout. */
record BasketSource(
        Source source,
        LayoutOption layout,
        LongColumns longColumns,
        ItemCellOptions cells,

        @Option(
                flag = "--taxonomy",
                label = "FILE",
                order = 45,
                help = "A file or a stored table of child,parent edges. A basket then holds its items' ancestors too.")
        @Nullable
        String taxonomy) {

    /** The chosen rows of a table, and how they make baskets. */
    record Opened(Source.Opened table, Cover where, BasketLayout shape, Taxonomy taxonomy, Context context) {
        public RowSelection rows() {
            return table.rows().allRows().meeting(where, context.withOwnEngineCache()::engine);
        }

        Loaded load() {
            return new Loaded(baskets(), shape, taxonomy);
        }

        BasketCollection baskets() {
            Cluster cluster = context.cluster();
            return cluster == null
                    ? new BasketCollection.Local(shape.read(rows(), taxonomy, context.budget()))
                    : cluster.market(table.data(), where, shape, taxonomy);
        }
    }

    /** Baskets, and how they were made. */
    record Loaded(BasketCollection baskets, BasketLayout shape, Taxonomy taxonomy) {}

    /** For a search that needs no table, but only its baskets. */
    Loaded load(Context context) {
        Taxonomy ancestry = check(context, false);
        if (mayBeFimi(context)) {
            try (Input input = context.files().open(source.names().getFirst())) {
                Optional<Baskets> plain = FimiFile.read(
                        input,
                        layout.expectation(BasketGuess.Expectation.IF_LIKELY),
                        ancestry,
                        context.budget(),
                        context.workers().cancellation());
                if (plain.isPresent()) {
                    return new Loaded(
                            new BasketCollection.Local(plain.get()),
                            new BasketLayout.ByItem(ItemColumns.BASKET, ItemColumns.ITEM),
                            ancestry);
                }
            }
        }
        return open(context, false, ancestry).load();
    }

    /** Whether this is one file with a usual name for that format, and no option works on its rows or columns. */
    private boolean mayBeFimi(Context context) {
        String name = source.names().getFirst();
        return context.cluster() == null
                && source.names().size() == 1
                && (name.endsWith(".dat") || name.endsWith(".txt"))
                && context.files().canReread(name)
                && !source.hasFileOptions()
                && source.subset().equals(QueryBinder.defaults(Subset.class))
                && !longColumns.namesAny()
                && cells.context().isEmpty()
                && cells.split() == null;
    }

    List<String> otherSources() {
        return taxonomy == null ? List.of() : List.of(taxonomy);
    }

    boolean isFile(Context context) {
        return source.isFile(context);
    }

    Opened open(Context context, boolean asSequences) {
        return open(context, asSequences, check(context, asSequences));
    }

    /** Checks the options, and reads the taxonomy. */
    private Taxonomy check(Context context, boolean asSequences) {
        cells.check();
        if (asSequences
                && (layout.chosen() == LayoutOption.Layout.TABLE || layout.chosen() == LayoutOption.Layout.ONE_HOT)) {
            throw Arguments.bad(
                    "--layout " + layout.chosen() + " gives items no order; sequences need the layout long or baskets");
        }
        return taxonomy == null ? Taxonomy.NONE : ItemTables.taxonomy(taxonomy, context);
    }

    private Opened open(Context context, boolean asSequences, Taxonomy ancestry) {
        List<LongColumns.Chosen> planned = new ArrayList<>();
        BasketGuess.Expectation usual =
                longColumns.namesAny() ? BasketGuess.Expectation.IF_PLAIN : BasketGuess.Expectation.IF_LIKELY;
        Source.Opened table = source.openBaskets(context, layout.expectation(usual), (parsed, chosen) -> {
            longByNames(parsed.columnNames(), asSequences).ifPresent(planned::add);
            return toEncode(planned.stream().findFirst(), parsed, chosen, asSequences);
        });
        Primitives data = table.data();
        List<String> all = data.table().columnNames().stream()
                .filter(name -> !Join.isMatch(name))
                .toList();
        if (all.equals(ItemsetReport.COLUMNS)
                || all.equals(AssociationReport.COLUMNS)
                || all.equals(TestedRulesReport.COLUMNS)) {
            throw Arguments.bad(source.label() + " holds a result and no baskets; see a stored one with: adit refresh "
                    + source.label());
        }
        Cover where = source.subset().someRows(data);
        LongLayout byItem = new LongLayout(this, table, where, context.reporter());
        Optional<LongColumns.Chosen> named =
                isFile(context) ? planned.stream().findFirst() : longByNames(all, asSequences);
        if (named.isEmpty() && layout.chosen() == null) {
            named = byItem.ofTill();
        }
        if (named.isPresent()) {
            return new Opened(table, where, byItem.of(named.get(), asSequences), ancestry, context);
        }
        RowLayout.Found byBasket = new RowLayout(this, table, where, context.reporter()).guess();
        return new Opened(table, byBasket.rows(), byBasket.shape(), ancestry, context);
    }

    /** The columns of a file that the baskets need. Ids such as C536379 among numbers, and items such as 1.10, are names. */
    private List<String> toEncode(
            Optional<LongColumns.Chosen> planned, UntypedColumns parsed, List<String> chosen, boolean asSequences) {
        planned
                .or(() -> layout.chosen() == null
                        ? longColumns.ofTill(source.label(), parsed.columnNames(), chosen, column -> true)
                        : Optional.empty())
                .stream()
                .flatMap(columns -> Stream.of(columns.id(), columns.item()))
                .filter(column -> !source.subset().mayTest(column))
                .forEach(parsed::preferText);
        if (planned.isEmpty()) {
            return chosen;
        }
        // Only its values show a column of dates that has no usual name.
        boolean seeksTimes = asSequences && planned.get().times().isEmpty();
        return cells.context().isEmpty() && !seeksTimes
                ? Stream.concat(
                                planned.get().all().stream(),
                                chosen.stream()
                                        .filter(ColumnRoles.QUANTITY
                                                .asMatchPredicate()
                                                .or(ColumnRoles.TIME.asMatchPredicate())
                                                .or(ColumnRoles.STORE.asMatchPredicate())))
                        .distinct()
                        .toList()
                : parsed.columnNames();
    }

    /** The columns of the long layout, if the options or the columns' names call for it. */
    private Optional<LongColumns.Chosen> longByNames(List<String> all, boolean asSequences) {
        boolean isStoredForm = ItemColumns.areOfBaskets(all) || ItemColumns.areOfSequences(all);
        boolean isLong = layout.chosen() == null
                ? asSequences
                        || (longColumns.seemLong(all)
                                && (all.size() == 2 || !(longColumns.lackId(all) || longColumns.hasRivalIds(all))))
                : layout.chosen() == LayoutOption.Layout.LONG
                        || (layout.chosen() == LayoutOption.Layout.BASKETS && (isStoredForm || asSequences));
        return isLong ? Optional.of(longColumns.resolve(source.label(), all, asSequences)) : Optional.empty();
    }
}
