package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Limits;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.RowBaskets;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.source.Join;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** The baskets or sequences that a verb reads, in whatever layout. */
record BasketSource(
        Source source,
        LayoutOption layout,
        LongColumns longColumns,

        @Option(
                flag = "--bins",
                label = "N",
                byDefault = "5",
                order = 44,
                help =
                        "In the table layout, put numbers and dates with more values than this in N bins of equal rows; 0 keeps each value. Default: 5.")
        int bins,

        @Option(
                flag = "--taxonomy",
                label = "FILE",
                order = 45,
                help = "A file or a stored table of child,parent edges. A basket then holds its items' ancestors too.")
        @Nullable
        String taxonomy) {
    private static final Pattern KEY_NAME = Pattern.compile(
            "(?i)(basket|transaction|order|invoice|receipt|customer|t)?[ _]?(id|no|number)?|.*[ _]id|column1");

    /** The chosen rows of a table, and how they make baskets. */
    record Opened(Source.Opened table, Cover where, BasketLayout shape, Taxonomy taxonomy, Context context) {
        public RowSelection rows() {
            return table.rows().allRows().meeting(where, context.withOwnEngineCache()::engine);
        }

        BasketCollection baskets() {
            Cluster cluster = context.cluster();
            return cluster == null
                    ? new BasketCollection.Local(shape.read(rows(), taxonomy, context.budget()))
                    : cluster.market(table.data(), where, shape, taxonomy);
        }
    }

    List<String> otherSources() {
        return taxonomy == null ? List.of() : List.of(taxonomy);
    }

    boolean isFile(Context context) {
        return source.isFile(context);
    }

    Opened open(Context context, boolean asSequences) {
        Arguments.inRange("--bins", bins, 0, Limits.MAX_AXIS_VALUES);
        if (asSequences
                && (layout.chosen() == LayoutOption.Layout.TABLE || layout.chosen() == LayoutOption.Layout.ONE_HOT)) {
            throw Arguments.bad(
                    "--layout " + layout.chosen() + " gives items no order; sequences need the layout long or baskets");
        }
        Taxonomy ancestry = taxonomy == null ? Taxonomy.NONE : ItemTables.taxonomy(taxonomy, context);
        List<BasketLayout.ByItem> planned = new ArrayList<>();
        BasketGuess.Expectation usual =
                longColumns.namesAny() ? BasketGuess.Expectation.IF_PLAIN : BasketGuess.Expectation.IF_LIKELY;
        Source.Opened table = source.openBaskets(context, layout.expectation(usual), (parsed, chosen) -> {
            longShape(parsed.columnNames(), asSequences).ifPresent(planned::add);
            return planned.isEmpty() ? chosen : keepAsWritten(planned.getFirst(), parsed);
        });
        Primitives data = table.data();
        List<String> all = data.table().columnNames().stream()
                .filter(name -> !Join.isMatch(name))
                .toList();
        if (all.equals(ItemsetReport.COLUMNS) || all.equals(AssociationReport.COLUMNS)) {
            throw Arguments.bad(source.label() + " holds a result and no baskets; see a stored one with: adit refresh "
                    + source.label());
        }
        Cover where = source.subset().someRows(data);
        BasketLayout shape = (isFile(context) ? planned.stream().findFirst() : longShape(all, asSequences))
                .<BasketLayout>map(found -> found)
                .orElseGet(() -> wideShape(table, where, context));
        if (shape instanceof BasketLayout.ByItem byItem) {
            Stream.of(byItem.id(), byItem.time())
                    .flatMap(Stream::ofNullable)
                    .forEach(column -> warnOfMissing(column, byItem.item(), data, where, context));
        }
        return new Opened(table, where, shape, ancestry, context);
    }

    /** Ids such as C536379 among numbers, and items such as 1.10, are names. */
    private List<String> keepAsWritten(BasketLayout.ByItem shape, UntypedColumns parsed) {
        Stream.of(shape.id(), shape.item())
                .filter(column -> !source.subset().mayTest(column))
                .forEach(parsed::preferText);
        return Stream.of(shape.id(), shape.item(), shape.time())
                .flatMap(Stream::ofNullable)
                .toList();
    }

    private Optional<BasketLayout.ByItem> longShape(List<String> all, boolean asSequences) {
        boolean isStoredForm = ItemColumns.areOfBaskets(all) || ItemColumns.areOfSequences(all);
        boolean isLong = layout.chosen() == null
                ? asSequences || longColumns.seemLong(all)
                : layout.chosen() == LayoutOption.Layout.LONG
                        || (layout.chosen() == LayoutOption.Layout.BASKETS && (isStoredForm || asSequences));
        return isLong ? Optional.of(longColumns.resolve(source.label(), all, asSequences)) : Optional.empty();
    }

    private static void warnOfMissing(String column, String item, Primitives data, Cover where, Context context) {
        long rows = data.table().column(column).missing() == 0
                ? 0
                : data.count(List.of(where.and(Condition.of(column, Operator.IS_MISSING))
                        .and(Condition.of(item, Operator.IS_NOT_MISSING))))[0];
        if (rows > 0) {
            context.reporter().warn("left out " + Wording.count(rows, "row") + " with no " + column);
        }
    }

    private BasketLayout wideShape(Source.Opened table, Cover where, Context context) {
        Primitives data = table.data();
        List<String> columns =
                longColumns.withoutId(source.label(), data.table().columnNames(), table.columns());
        if (table.detected().facts().get("empty_rows") instanceof Long empty) {
            context.reporter()
                    .warn(
                            "skipped " + Wording.count(empty, "line")
                                    + " of only separators; for an empty basket that counts towards the support, write ? in one of its cells");
        }
        List<String> hot = layout.chosen() == null
                ? oneHotColumns(data, columns)
                : layout.chosen() == LayoutOption.Layout.ONE_HOT ? withoutKey(data.table(), columns) : List.of();
        if (!hot.isEmpty() || layout.chosen() == LayoutOption.Layout.BASKETS) {
            return new BasketLayout.ByBasket(
                    hot.isEmpty() ? BasketLayout.Naming.VALUE : BasketLayout.Naming.COLUMN,
                    (hot.isEmpty() ? columns : hot)
                            .stream().map(column -> new Axis(column, List.of())).toList());
        }
        if (layout.chosen() == null && (columns.size() <= 2 || seemPadded(data.table(), columns))) {
            context.reporter()
                    .warn(
                            "taking each row of " + source.label()
                                    + " as a basket of column=value items; if a row is one item give --layout long, and if a line lists items, --layout baskets");
        }
        return new BasketLayout.ByBasket(
                BasketLayout.Naming.PAIR,
                columns.stream()
                        .map(column ->
                                new Axis(column, cuts(data, where, data.table().column(column))))
                        .toList());
    }

    private List<Value> cuts(Primitives data, Cover where, ColumnInfo column) {
        if (bins == 0 || !column.type().isOrdered() || column.distinct() <= bins) {
            return List.of();
        }
        List<Value> starts = Dimension.of(data, where, column, bins, Dimension.Binning.QUANTILE)
                .axis()
                .starts();
        return starts.stream().skip(1).toList();
    }

    /** A spreadsheet saves lines of items as columns of text that get ever emptier. */
    private static boolean seemPadded(TableInfo table, List<String> names) {
        List<ColumnInfo> columns = names.stream().map(table::column).toList();
        return columns.stream().allMatch(column -> column.type() == ColumnType.TEXT)
                && 4 * columns.getLast().missing() > table.rows()
                && IntStream.range(1, columns.size())
                        .allMatch(at ->
                                columns.get(at).missing() >= columns.get(at - 1).missing());
    }

    /** Quantities can all differ too, so a key of numbers is told by its name. */
    private static List<String> withoutKey(TableInfo table, List<String> columns) {
        ColumnInfo first = table.column(columns.getFirst());
        boolean isKey = columns.size() > 1
                && first.distinct() == table.rows()
                && (KEY_NAME.matcher(first.name()).matches()
                        || (first.type() != ColumnType.NUMBER && first.distinct() > 2));
        return columns.subList(isKey ? 1 : 0, columns.size());
    }

    /** The columns if they all say yes or no, but for a first one that names the rows. Else none. */
    private static List<String> oneHotColumns(Primitives data, List<String> columns) {
        Predicate<String> isFlag = column -> data.table().column(column).distinct() <= 2
                && data.bins(List.of(column)).getFirst().ranges().stream()
                        .map(Bins.Range::low)
                        .allMatch(value -> value instanceof Value.Numeric
                                ? Spelling.truthOf(value.toString()).isPresent()
                                : RowBaskets.saysYes(value).isPresent());
        boolean hasNames = columns.size() > 2
                && !isFlag.test(columns.getFirst())
                && data.table().column(columns.getFirst()).distinct()
                        == data.table().rows();
        List<String> flags = columns.subList(hasNames ? 1 : 0, columns.size());
        return flags.stream().allMatch(isFlag) ? flags : List.of();
    }
}
