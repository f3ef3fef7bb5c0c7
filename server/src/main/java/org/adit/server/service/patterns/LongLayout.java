package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.stream.Collectors;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.collections.Int2IntHashMap;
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

    private static final int SAMPLED_IDS = 10_000;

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
                        "taking the rows with one " + columns.id() + columns.times().stream().map(time -> " and " + time).collect(Collectors.joining()) + " as a basket, and " + columns.item()
                                + " as its items; choose other columns with --id and --item, or give --layout table if each row is a basket"));
        return till;
    }

    static boolean repeats(ColumnInfo key, TableInfo table) {
        return key.distinct() > 1 && key.distinct() <= MOST_RECEIPTS_PER_ROW * (table.rows() - key.missing());
    }

    BasketLayout.ByItem of(LongColumns.Chosen chosen, boolean areSequences) {
        TableInfo info = data().table();
        List<String> times = inOrder(chosen.times());
        ColumnInfo item = info.column(chosen.item());
        ColumnInfo id = info.column(chosen.id());
        boolean isWholeBasket = id.distinct() == info.rows() - id.missing();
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
        if (times.isEmpty() && !areSequences) {
            warnOfSeveralDays(id);
        }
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

    /** Many tills start their numbers again each day. A user who names a customer as the id means what they say. */
    private void warnOfSeveralDays(ColumnInfo id) {
        Optional<ColumnInfo> date = data().table().columns().stream()
                .filter(column -> column.type() == ColumnType.DATE && column.distinct() > 1)
                .findFirst();
        boolean isMeant = options.longColumns().id() != null && !ColumnRoles.RECEIPT.matcher(id.name()).matches();
        if (date.isEmpty() || isMeant || table.local() == null) {
            return;
        }
        int[] ids = table.rows().allRows().column(id.name()).codes();
        int[] days = table.rows().allRows().column(date.get().name()).codes();
        Int2IntHashMap lastDays = new Int2IntHashMap(0);
        BitSet spread = new BitSet();
        for (int row = 0; row < ids.length; row++) {
            // A sample of the ids will do.
            if (ids[row] > 0 && ids[row] <= SAMPLED_IDS && days[row] > 0) {
                int earlier = lastDays.put(ids[row], days[row]);
                spread.set(ids[row], spread.get(ids[row]) || (earlier != 0 && earlier != days[row]));
            }
        }
        if (2 * spread.cardinality() > lastDays.size()) {
            reporter.warn("most values of " + id.name() + " come on several days, and each is taken as one basket; for a basket a day, give --id "
                    + Quoting.name(id.name()) + " --time " + Quoting.name(date.get().name()));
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
