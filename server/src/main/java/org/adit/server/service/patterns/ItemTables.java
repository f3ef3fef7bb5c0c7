package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** Reads what a second file or table says about items: their parents, or an attribute such as the price. */
final class ItemTables {
    private static final int DECIMALS = 6;
    private static final BigDecimal MAX_VALUE = BigDecimal.TEN.pow(9);

    private ItemTables() {}

    /** A row is a path upwards. A file's header needs no guessing, as it only adds an edge from no item. */
    static Taxonomy taxonomy(String name, Context context) {
        Source.Opened table = Source.openAboutItems(name, true, context);
        List<List<@Nullable Value>> rows = rows(name, table, "child,parent");
        boolean goesDown = isParentFirst(table.columns()) || (!rows.isEmpty() && isParentFirst(rows.getFirst()));
        IntStream.range(2, table.columns().size())
                .filter(column -> !seemsALevel(rows, column))
                .findFirst()
                .ifPresent(column -> context.reporter()
                        .warn("every column of " + name + " is taken as a level of the taxonomy, column " + (column + 1)
                                + " too, which starts with '"
                                + Wording.shorten(
                                        Objects.toString(rows.getFirst().get(column), ""))
                                + "'; if it holds no categories, give a file without it"));
        Map<String, Set<String>> parents = new LinkedHashMap<>();
        for (List<@Nullable Value> row : rows) {
            List<String> path = (goesDown ? row.reversed() : row)
                    .stream().flatMap(Stream::ofNullable).map(Value::toString).toList();
            for (int level = 1; level < path.size(); level++) {
                parents.computeIfAbsent(path.get(level - 1), absent -> new LinkedHashSet<>())
                        .add(path.get(level));
            }
        }
        Map<String, List<String>> listed = new LinkedHashMap<>();
        parents.forEach((child, above) -> listed.put(child, List.copyOf(above)));
        return new Taxonomy(listed);
    }

    /** A level has names, more than one of them, and one for each value of the level below. The first row may be a header. */
    private static boolean seemsALevel(List<List<@Nullable Value>> rows, int column) {
        Map<String, String> parentOf = new HashMap<>();
        for (List<@Nullable Value> row : rows.subList(1, rows.size())) {
            Value cell = row.get(column);
            String earlier = cell == null ? null : parentOf.put(String.valueOf(row.get(column - 1)), cell.toString());
            if (cell != null
                    && (cell.toString().matches("[0-9.,]+") || (earlier != null && !earlier.equals(cell.toString())))) {
                return false;
            }
        }
        return new HashSet<>(parentOf.values()).size() != 1;
    }

    private static boolean isParentFirst(List<?> header) {
        return header.size() == 2 && String.valueOf(header.getFirst()).equalsIgnoreCase("parent");
    }

    static void warnOfSpellings(Taxonomy taxonomy, List<String> items, Reporter reporter) {
        LookAlikeItems.warn(items, taxonomy, reporter);
        if (!taxonomy.isEmpty() && !items.isEmpty() && items.stream().noneMatch(taxonomy.parents()::containsKey)) {
            reporter.warn("the taxonomy has a parent for no item, such as " + Wording.shorten(items.getFirst())
                    + "; its first column must spell the items as the baskets do");
        }
    }

    /** Each item's value, in millionths. */
    static Map<String, Long> values(String name, Context context) {
        Source.Opened table = Source.openAboutItems(name, false, context);
        List<ColumnInfo> columns = table.data().table().columns();
        List<ColumnInfo> numbers = columns.stream()
                .skip(1)
                .filter(column -> column.type() == ColumnType.NUMBER)
                .toList();
        if (numbers.size() != 1) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " has " + Wording.count(numbers.size(), "column")
                            + " of numbers after the items; --attribute needs exactly one, as in item,price");
        }
        Map<String, Long> values = new LinkedHashMap<>();
        int position = columns.indexOf(numbers.getFirst());
        for (List<@Nullable Value> row : rows(name, table, "item,price")) {
            Value item = row.getFirst();
            Value value = row.get(position);
            if (item != null && value != null) {
                long amount = millionths(
                        "the value of " + Wording.shorten(item.toString()) + " in " + name, value.toString());
                if (Objects.requireNonNullElse(values.put(item.toString(), amount), amount) != amount) {
                    throw new AditException(
                            ErrorCode.BAD_INPUT,
                            name + " has different values for " + Wording.shorten(item.toString()) + "; keep one");
                }
            }
        }
        return values;
    }

    static long millionths(String what, String number) {
        return Arguments.decimal(what, number, MAX_VALUE.negate(), MAX_VALUE)
                .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                .unscaledValue()
                .longValue();
    }

    private static List<List<@Nullable Value>> rows(String name, Source.Opened table, String example) {
        if (table.columns().size() < 2) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " has one column; it needs two, as in " + example);
        }
        List<CodedColumn> columns =
                table.columns().stream().map(table.rows().allRows()::column).toList();
        List<List<@Nullable Value>> rows = new ArrayList<>();
        for (int row = 0; row < table.rows().allRows().count(); row++) {
            List<@Nullable Value> cells = new ArrayList<>();
            for (CodedColumn column : columns) {
                cells.add(column.codes()[row] == 0 ? null : column.value(column.codes()[row]));
            }
            rows.add(cells);
        }
        return rows;
    }
}
