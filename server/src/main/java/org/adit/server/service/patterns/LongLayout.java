package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.service.source.Source;

/** Completes the layout of a table with a row for each item from its values. */
record LongLayout(BasketSource options, Source.Opened table, Cover where, Reporter reporter) {
    /** A till's export has more than one line for a good share of its receipts. */
    private static final double MOST_RECEIPTS_PER_ROW = 0.9;

    private Primitives data() {
        return table.data();
    }

    /** The receipt and the product of a wide table, if its receipts do repeat. */
    Optional<LongColumns.Chosen> ofTill() {
        TableInfo info = data().table();
        Optional<LongColumns.Chosen> till = options.longColumns()
                .ofTill(
                        options.source().label(),
                        info.columnNames(),
                        table.columns(),
                        column -> repeats(info.column(column), info));
        till.ifPresent(
                columns -> reporter.warn(
                        "taking the rows with one "
                                + Stream.concat(Stream.of(columns.id()), columns.times().stream())
                                        .collect(Collectors.joining(" and "))
                                + " as a basket, and " + columns.item()
                                + " as its items; choose other columns with --id and --item, or give --layout table if each row is a basket"));
        return till;
    }

    static boolean repeats(ColumnInfo key, TableInfo table) {
        return key.distinct() > 1 && key.distinct() <= MOST_RECEIPTS_PER_ROW * (table.rows() - key.missing());
    }

    BasketLayout.ByItem of(LongColumns.Chosen chosen, boolean areSequences) {
        TableInfo info = data().table();
        ColumnInfo item = info.column(chosen.item());
        ColumnInfo id = info.column(chosen.id());
        boolean isWholeBasket = id.distinct() == info.rows() - id.missing();
        List<String> times = areSequences && chosen.times().isEmpty() && !isWholeBasket
                ? timesByType(chosen)
                : inOrder(chosen.times());
        // Lines of items were split when they were read.
        boolean isSplit = options.cells().split() == null
                && (ItemColumns.areOfBaskets(info.columnNames()) || ItemColumns.areOfSequences(info.columnNames()))
                && !isWholeBasket;
        List<CellItems> columns = new ArrayList<>();
        columns.add(new CellItems(
                new Axis(item.name(), List.of()),
                CellItems.Naming.VALUE,
                isSplit ? null : options.cells().listIn(item, isWholeBasket, data())));
        if (!isWholeBasket) {
            options.cells().warnOfGuessedLists(columns, reporter);
        }
        columns.addAll(options.cells().contextIn(data(), where));
        BasketLayout.ByItem layout = new BasketLayout.ByItem(id.name(), times, List.copyOf(columns));
        new LongWarnings(layout, options.longColumns(), table, where, reporter).give(areSequences);
        return layout;
    }

    /** The one column of dates or timestamps, whatever its name. Rows are often listed with the latest first. */
    private List<String> timesByType(LongColumns.Chosen chosen) {
        List<ColumnInfo> others = table.columns().stream()
                .filter(column -> !chosen.all().contains(column))
                .map(data().table()::column)
                .toList();
        List<ColumnInfo> dated = others.stream()
                .filter(column -> column.distinct() > 0
                        && (column.type() == ColumnType.DATE || column.type() == ColumnType.TIMESTAMP))
                .toList();
        long fewestMissing = dated.stream().mapToLong(ColumnInfo::missing).min().orElse(0);
        List<String> dates = dated.stream()
                .filter(column -> column.missing() == fewestMissing)
                .map(ColumnInfo::name)
                .toList();
        if (dates.size() > 1) {
            throw LongColumns.unclearTimes(options.source().label(), dates);
        }
        if (dates.isEmpty() && others.stream().anyMatch(column -> column.type().isOrdered())) {
            reporter.warn("found no column of dates, so the order is that of the rows; name another with --time");
        }
        List<String> clocks = others.stream()
                .filter(column -> column.type() == ColumnType.TIME)
                .map(ColumnInfo::name)
                .toList();
        return dates.size() == 1
                        && clocks.size() == 1
                        && data().table().column(dates.getFirst()).type() == ColumnType.DATE
                ? List.of(dates.getFirst(), clocks.getFirst())
                : dates;
    }

    /** Two columns must be a date and a time of day, and come in that order. */
    private List<String> inOrder(List<String> times) {
        if (times.size() < 2) {
            return times;
        }
        List<ColumnType> types =
                times.stream().map(name -> data().table().column(name).type()).toList();
        if (!types.contains(ColumnType.DATE) || !types.contains(ColumnType.TIME)) {
            throw LongColumns.unclearTimes(options.source().label(), times);
        }
        return types.getFirst() == ColumnType.DATE ? times : List.copyOf(times.reversed());
    }
}
