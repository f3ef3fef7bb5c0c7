package org.adit.server.service.patterns;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.mining.patterns.baskets.ItemList;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Source;

/** Finds the items of a table with a row for each basket: a list in one cell, a column for each item, or pairs. */
record RowLayout(BasketSource options, Source.Opened table, Cover where, Reporter reporter) {
    /** The layout, and the rows that are baskets. */
    record Found(BasketLayout shape, Cover rows) {}

    private Primitives data() {
        return table.data();
    }

    Found guess() {
        List<String> own = data().table().columnNames();
        List<CellItems> context = options.cells().contextIn(data(), where);
        Set<String> ofContext =
                Formulas.dependenciesOf(context.stream().map(CellItems::column).toList(), data());
        LayoutOption.Layout given = options.layout().chosen();
        Optional<CellItems> list = given == null ? listColumn() : Optional.empty();
        if (list.isPresent()) {
            return found(List.of(list.get()), context, where);
        }
        List<String> columns = options.longColumns().withoutId(options.source().label(), own, table.columns()).stream()
                .filter(column -> !ofContext.contains(column))
                .toList();
        if (columns.isEmpty()) {
            throw Arguments.bad("--id and --context leave no column of items; name fewer");
        }
        if (table.detected().facts().get("empty_rows") instanceof Long empty) {
            reporter.warn(
                    "skipped " + Wording.count(empty, "line")
                            + " of only separators; for an empty basket that counts towards the support, write ? in one of its cells");
        }
        if (given == LayoutOption.Layout.BASKETS) {
            return found(named(columns, CellItems.Naming.VALUE), context, where);
        }
        List<String> numbered = columns.stream()
                .filter(ColumnRoles.NUMBERED_ITEM.asMatchPredicate())
                .toList();
        if (given == null && numbered.size() > 1 && seemPadded(data().table(), numbered)) {
            return found(named(numbered, CellItems.Naming.VALUE), context, where);
        }
        Optional<OneHotColumns> hot = given == null
                ? OneHotColumns.guess(data(), columns)
                : given == LayoutOption.Layout.ONE_HOT
                        ? Optional.of(OneHotColumns.of(data(), columns))
                        : Optional.empty();
        return hot.map(flags -> found(
                        named(flags.withoutTotal(data(), reporter), CellItems.Naming.COLUMN),
                        context,
                        flags.rowsWithoutTotal(where, data(), reporter)))
                .orElseGet(() -> found(pairs(columns), context, where));
    }

    private static Found found(List<CellItems> items, List<CellItems> context, Cover rows) {
        return new Found(
                new BasketLayout.ByBasket(
                        Stream.concat(items.stream(), context.stream()).toList()),
                rows);
    }

    private static List<CellItems> named(List<String> columns, CellItems.Naming naming) {
        return columns.stream().map(column -> CellItems.of(column, naming)).toList();
    }

    /** The column that lists each row's items: that of --item, one named so, or the only one beside a key. */
    private Optional<CellItems> listColumn() {
        TableInfo info = data().table();
        String item = options.longColumns().item();
        List<String> columns = table.columns();
        Optional<String> named = item != null
                ? Optional.of(TableInfo.columnName(options.source().label(), item, info.columnNames()))
                : ColumnRoles.likeliest(List.of(ColumnRoles.ITEMS), columns);
        boolean standsAlone = columns.size() == 1
                || (columns.size() == 2 && info.column(columns.getFirst()).distinct() == info.rows());
        Optional<String> candidate = named.isEmpty() && standsAlone ? Optional.of(columns.getLast()) : named;
        // A column with a name such as product must show by its cells that it holds lists.
        boolean isWholeBasket = candidate.isPresent();
        candidate = candidate.or(() -> ColumnRoles.likeliest(ColumnRoles.PRODUCTS, columns));
        if (candidate.isEmpty()) {
            return Optional.empty();
        }
        ItemList list = options.cells().listIn(info.column(candidate.get()), isWholeBasket, data());
        if (list == null && item != null) {
            throw Arguments.bad("the long layout needs --id COL; choose from "
                    + Wording.list(columns, columns.size()) + ", or give --split if " + candidate.get()
                    + " lists several items in a cell");
        }
        return list == null
                ? Optional.empty()
                : Optional.of(new CellItems(new Axis(candidate.get(), List.of()), CellItems.Naming.VALUE, list));
    }

    private List<CellItems> pairs(List<String> columns) {
        TableInfo info = data().table();
        if (options.layout().chosen() == null) {
            warnOfOtherLayouts(columns);
        }
        List<Attribute> attributes = Attribute.of(data(), columns);
        List<Attribute> identifiers = options.source().subset().namesColumns()
                ? List.of()
                : attributes.stream()
                        .filter(attribute -> attribute.isIdentifier(info.rows())
                                && options.cells().listIn(attribute.column(), false, data()) == null)
                        .toList();
        if (!identifiers.isEmpty()) {
            reporter.warn("left out " + Wording.list(Attribute.names(identifiers), identifiers.size())
                    + ", because identifiers make no items; name a column in --columns to keep it");
        }
        // Who names the layout gets each cell as one item, unless they ask for more.
        boolean keepsCells =
                options.layout().chosen() != null && options.cells().split() == null;
        List<CellItems> pairs = attributes.stream()
                .filter(attribute -> !identifiers.contains(attribute))
                .map(attribute -> options.cells().pairsOf(attribute, CellItems.Naming.PAIR, data(), where))
                .map(column -> keepsCells ? new CellItems(column.axis(), column.naming(), null) : column)
                .toList();
        options.cells().warnOfGuessedLists(pairs, reporter);
        return pairs;
    }

    private void warnOfOtherLayouts(List<String> columns) {
        TableInfo info = data().table();
        String taken = "taking each row of " + options.source().label() + " as a basket of column=value items; ";
        Optional<String> receipt = columns.stream()
                .filter(column -> ColumnRoles.RECEIPT.matcher(column).matches() || Attribute.isNamedAsKey(column))
                .filter(column -> LongLayout.repeats(info.column(column), info)
                        && 100 * info.column(column).distinct() >= info.rows())
                .findFirst();
        List<String> stray = OneHotColumns.strayAmong(data(), columns);
        if (!stray.isEmpty()) {
            reporter.warn(taken + "if it is a pivot table of quantities, correct or --ignore "
                    + Wording.list(stray, stray.size()));
        } else if (columns.size() <= 2 || seemPadded(info, columns)) {
            reporter.warn(
                    taken + "if a row is one item give --layout long, and if a line lists items, --layout baskets");
        } else if (receipt.isPresent()) {
            reporter.warn(taken + "if the rows with one " + receipt.get() + " are a basket, give --id " + receipt.get()
                    + " and name the product's column with --item");
        }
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
}
