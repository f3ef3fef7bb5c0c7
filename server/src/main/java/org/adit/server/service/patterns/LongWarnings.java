package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.List;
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
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.service.source.Source;
import org.agrona.collections.Int2IntHashMap;

/** Warns of the rows of a table with a row for each item that may mislead. */
record LongWarnings(
        BasketLayout.ByItem layout, LongColumns given, Source.Opened table, Cover where, Reporter reporter) {
    private static final int SAMPLED_IDS = 10_000;
    private static final int MANY_ROWS = 100;

    private Primitives data() {
        return table.data();
    }

    void give(boolean areSequences) {
        TableInfo info = data().table();
        ColumnInfo item = info.column(layout.item().column());
        Stream.concat(Stream.of(layout.id()), layout.times().stream()).forEach(this::warnOfMissing);
        if (item.distinct() == 1 && info.rows() >= MANY_ROWS && given.item() == null) {
            reporter.warn(item.name() + " has only one value; name the column of the items with --item");
        }
        warnOfPlaceholders(info.column(layout.id()));
        warnOfReturns();
        if (layout.times().isEmpty() && !areSequences && table.local() != null) {
            warnOfRestarts();
            layout.context().stream()
                    .map(CellItems::column)
                    .filter(this::variesWithinIds)
                    .forEach(
                            column -> reporter.warn(
                                    column
                                            + " varies within a basket, so it seems to describe the items; give the categories of items as --taxonomy"));
        }
    }

    private long count(Cover rows) {
        return data().count(List.of(rows))[0];
    }

    private void warnOfMissing(String column) {
        long rows = data().table().column(column).missing() == 0
                ? 0
                : count(where.and(Condition.of(column, Operator.IS_MISSING))
                        .and(Condition.of(layout.item().column(), Operator.IS_NOT_MISSING)));
        ColumnInfo key = data().table().column(column);
        boolean standsOnce =
                key.distinct() > 1 && key.distinct() == data().table().rows() - key.missing();
        if (rows > 0) {
            reporter.warn("left out " + Wording.count(rows, "row") + " with no " + column
                    + (standsOnce ? "; if it stands only in the first row of each basket, fill it down first" : ""));
        }
    }

    /** Many tills start their numbers again each day, or in each store. A user who names a customer as the id means that. */
    private void warnOfRestarts() {
        if (given.id() != null && !ColumnRoles.RECEIPT.matcher(layout.id()).matches()) {
            return;
        }
        data().table().columns().stream()
                .filter(column -> column.type() == ColumnType.DATE
                        || ColumnRoles.STORE.matcher(column.name()).matches())
                .map(ColumnInfo::name)
                .filter(this::variesWithinIds)
                .findFirst()
                .ifPresent(
                        column -> reporter.warn("many values of " + layout.id() + " come with more than one " + column
                                + ", and each is taken as one basket; to tell those apart, give --id "
                                + Quoting.name(layout.id())
                                + " --time " + Quoting.name(column)));
    }

    /** Whether a quarter of the first ids have more than one value of a column. */
    private boolean variesWithinIds(String column) {
        if (data().table().column(column).distinct() < 2) {
            return false;
        }
        int[] ids = table.rows().allRows().column(layout.id()).codes();
        int[] values = table.rows().allRows().column(column).codes();
        Int2IntHashMap lastValues = new Int2IntHashMap(0);
        BitSet varying = new BitSet();
        for (int row = 0; row < ids.length; row++) {
            if (ids[row] > 0 && ids[row] <= SAMPLED_IDS && values[row] > 0) {
                int last = lastValues.put(ids[row], values[row]);
                if (last != 0 && last != values[row]) {
                    varying.set(ids[row]);
                }
            }
        }
        return 4 * varying.cardinality() > lastValues.size();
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
