package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.service.source.Source;

/** Completes the layout of a table with a row for each item from its values, and warns of rows that may mislead. */
record LongLayout(BasketSource options, Source.Opened table, Cover where, Reporter reporter) {
    /** A till's export has more than one line for a good share of its receipts. */
    private static final double MOST_RECEIPTS_PER_ROW = 0.9;

    private Primitives data() {
        return table.data();
    }

    /** The receipt and the product of a wide table, if its receipts do repeat. */
    Optional<LongColumns.Chosen> ofTill() {
        TableInfo info = data().table();
        LongColumns given = options.longColumns();
        Optional<LongColumns.Chosen> till = given.item() != null
                ? Optional.empty()
                : given.ofTill(options.source().label(), info.columnNames(), table.columns())
                        .filter(columns -> repeats(info.column(columns.id()), info));
        till.ifPresent(
                columns -> reporter.warn(
                        "taking the rows with one " + columns.id() + " as a basket, and " + columns.item()
                                + " as its items; choose other columns with --id and --item, or give --layout table if each row is a basket"));
        return till;
    }

    static boolean repeats(ColumnInfo key, TableInfo table) {
        return key.distinct() > 1 && key.distinct() <= MOST_RECEIPTS_PER_ROW * (table.rows() - key.missing());
    }

    BasketLayout.ByItem of(LongColumns.Chosen chosen) {
        TableInfo info = data().table();
        List<String> times = inOrder(chosen.times());
        ColumnInfo item = info.column(chosen.item());
        ColumnInfo id = info.column(chosen.id());
        boolean isWholeBasket = (id.distinct() == info.rows() - id.missing() && times.isEmpty())
                || ColumnRoles.ITEMS.matcher(item.name()).matches();
        // Lines of items were split when they were read.
        boolean isSplit = options.cells().split() == null
                && (ItemColumns.areOfBaskets(info.columnNames()) || ItemColumns.areOfSequences(info.columnNames()))
                && !isWholeBasket;
        List<CellItems> columns = new ArrayList<>();
        columns.add(new CellItems(
                new Axis(item.name(), List.of()),
                CellItems.Naming.VALUE,
                isSplit ? null : options.cells().listIn(item, isWholeBasket, data())));
        columns.addAll(options.cells().contextIn(data(), where));
        Stream.concat(Stream.of(id.name()), times.stream()).forEach(column -> warnOfMissing(column, item.name()));
        warnOfPlaceholders(id);
        warnOfReturns();
        return new BasketLayout.ByItem(id.name(), times, List.copyOf(columns));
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

    private long count(Cover rows) {
        return data().count(List.of(rows))[0];
    }

    private void warnOfMissing(String column, String item) {
        long rows = data().table().column(column).missing() == 0
                ? 0
                : count(where.and(Condition.of(column, Operator.IS_MISSING))
                        .and(Condition.of(item, Operator.IS_NOT_MISSING)));
        if (rows > 0) {
            reporter.warn("left out " + Wording.count(rows, "row") + " with no " + column);
        }
    }

    /** All the rows of unknown customers would be one large basket. */
    private void warnOfPlaceholders(ColumnInfo id) {
        if (id.type() != ColumnType.TEXT) {
            return;
        }
        List<Condition> tests = Placeholders.OF_IDS.stream()
                .map(text -> Condition.of(id.name(), Operator.EQUAL, Value.of(text)))
                .toList();
        Cover any = where.and(new Condition(
                id.name(),
                Operator.IN,
                Placeholders.OF_IDS.stream().map(Value::of).toList()));
        long[] rows = count(any) == 0
                ? new long[0]
                : data().count(tests.stream().map(where::and).toList());
        for (int at = 0; at < rows.length; at++) {
            if (rows[at] > 0) {
                Value text = tests.get(at).values().getFirst();
                reporter.warn("the " + Wording.count(rows[at], "row") + " whose " + id.name() + " is " + text
                        + " are taken to belong together; if that means unknown, give --where \""
                        + Condition.of(id.name(), Operator.NOT_EQUAL, text) + "\"");
            }
        }
    }

    private void warnOfReturns() {
        data().table().columns().stream()
                .filter(column -> column.type() == ColumnType.NUMBER
                        && ColumnRoles.QUANTITY.matcher(column.name()).matches())
                .findFirst()
                .ifPresent(quantity -> {
                    long rows = count(where.and(Condition.of(quantity.name(), Operator.AT_MOST, Value.of(0))));
                    if (rows > 0) {
                        reporter.warn(quantity.name() + " is 0 or less in " + Wording.count(rows, "row")
                                + ", whose items count as bought; to leave returns out, give --where '"
                                + Quoting.name(quantity.name()) + " > 0'");
                    }
                });
    }
}
