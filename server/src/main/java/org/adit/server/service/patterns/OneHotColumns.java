package org.adit.server.service.patterns;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.jspecify.annotations.Nullable;

/**
 * A table with a column for each item, whose cells say yes or no, or give a quantity as in a pivot table.
 *
 * @param key the first column, if it names the rows
 */
record OneHotColumns(@Nullable String key, List<String> items) {
    private static final Pattern KEY_NAME = Pattern.compile(
            "(?i)(basket|transaction|order|invoice|receipt|customer|t)?[ _]?(id|no|number)?|.*[ _]id|column1|row labels");

    private static final List<Value> TOTALS = Stream.of(
                    "Total", "TOTAL", "Grand Total", "Total Result", "All", "Gesamtergebnis")
            .map(Value::of)
            .toList();

    private static final Set<ColumnType> TIMES = Set.of(ColumnType.DATE, ColumnType.TIME, ColumnType.TIMESTAMP);

    /** The share of empty cells and zeros that makes quantities likelier than measurements, with and without a receipt's key. */
    private static final double SPARSE_BESIDE_RECEIPT = 0.25;

    private static final double SPARSE = 0.7;

    /** The columns of a table that is known to be one-hot. Quantities can all differ too, so a key of numbers is told by its name. */
    static OneHotColumns of(Primitives data, List<String> columns) {
        ColumnInfo first = data.table().column(columns.getFirst());
        return split(
                columns,
                columns.size() > 1
                        // The word in a row of totals is missing among numbers.
                        && first.distinct() + Math.min(1, first.missing())
                                == data.table().rows()
                        && (KEY_NAME.matcher(first.name()).matches()
                                || namesBaskets(first.name())
                                || (first.type() != ColumnType.NUMBER && first.distinct() > 2)));
    }

    private static boolean namesBaskets(String column) {
        return ColumnRoles.BASKET_IDS.stream()
                .anyMatch(name -> name.matcher(column).matches());
    }

    private static OneHotColumns split(List<String> columns, boolean hasKey) {
        return new OneHotColumns(hasKey ? columns.getFirst() : null, columns.subList(hasKey ? 1 : 0, columns.size()));
    }

    static Optional<OneHotColumns> guess(Primitives data, List<String> all) {
        // A receipt's date is no item.
        List<String> columns = namesBaskets(all.getFirst())
                ? all.stream()
                        .filter(column -> column.equals(all.getFirst())
                                || !TIMES.contains(data.table().column(column).type()))
                        .toList()
                : all;
        Predicate<String> isFlag = column -> data.table().column(column).distinct() <= 2
                && data.bins(List.of(column)).getFirst().ranges().stream()
                        .map(Bins.Range::low)
                        .allMatch(value -> value instanceof Value.Numeric
                                ? Spelling.truthOf(value.toString()).isPresent()
                                : CellItems.saysYes(value).isPresent());
        OneHotColumns flags = split(
                columns,
                columns.size() > 2
                        && !isFlag.test(columns.getFirst())
                        && data.table().column(columns.getFirst()).distinct()
                                == data.table().rows());
        return flags.items.stream().allMatch(isFlag)
                ? Optional.of(flags)
                : Optional.of(of(data, columns)).filter(pivot -> pivot.holdQuantities(data));
    }

    /** The few columns that keep a table from being taken for a pivot table, if the others do look like one. */
    static List<String> strayAmong(Primitives data, List<String> columns) {
        List<String> numbers = columns.stream()
                .filter(column -> data.table().column(column).type() == ColumnType.NUMBER)
                .toList();
        List<String> others = columns.stream()
                .skip(1)
                .filter(Predicate.not(Set.copyOf(numbers)::contains))
                .toList();
        return !others.isEmpty()
                        && numbers.size() > 4 * others.size()
                        && of(data, numbers).holdQuantities(data)
                ? others
                : List.of();
    }

    private boolean holdQuantities(Primitives data) {
        TableInfo table = data.table();
        List<String> goods = withoutTotal(data, Reporter.SILENT);
        if (goods.size() < 2
                || goods.stream()
                        .anyMatch(item -> table.column(item).type() != ColumnType.NUMBER
                                && table.column(item).distinct() > 0)) {
            return false;
        }
        long[] zeros = data.count(goods.stream()
                .filter(item -> table.column(item).distinct() > 0)
                .map(item -> Cover.select(Condition.of(item, Operator.EQUAL, Value.of(0))))
                .toList());
        long empty = LongStream.of(zeros).sum()
                + goods.stream().mapToLong(item -> table.column(item).missing()).sum();
        boolean isOfReceipts = key != null && ColumnRoles.RECEIPT.matcher(key).matches();
        return empty >= (isOfReceipts ? SPARSE_BESIDE_RECEIPT : SPARSE) * table.rows() * goods.size();
    }

    /** The items, without a last column that adds them up. */
    List<String> withoutTotal(Primitives data, Reporter reporter) {
        String last = items.getLast();
        if (items.size() < 3
                || !ColumnRoles.TOTAL.matcher(last).matches()
                || data.table().column(last).distinct() <= 2) {
            return items;
        }
        reporter.warn("left out the column " + last + ", which seems to add up the others; rename it if it is an item");
        return items.subList(0, items.size() - 1);
    }

    /** The rows, without one that adds up the others. */
    Cover rowsWithoutTotal(Cover rows, Primitives data, Reporter reporter) {
        boolean isText = key != null && data.table().column(key).type() == ColumnType.TEXT;
        if (key == null || (!isText && withoutTotal(data, Reporter.SILENT).equals(items))) {
            return rows;
        }
        Cover total =
                Cover.select(isText ? new Condition(key, Operator.IN, TOTALS) : Condition.of(key, Operator.IS_MISSING));
        if (data.count(List.of(rows.semijoin(total)))[0] == 0) {
            return rows;
        }
        reporter.warn("left out the row of totals, which is no basket");
        return rows.difference(total);
    }
}
