package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** The columns of a table with a row for each item, as the user names them or as their names show. */
record LongColumns(
        @Option(
                flag = "--id",
                label = "COL",
                order = 41,
                help = "The column that says whose item a row is: its basket, or its sequence.")
        @Nullable
        String id,

        @Option(flag = "--item", label = "COL", order = 42, help = "The column of items, or of lists of them.")
        @Nullable
        String item,

        @Option(
                flag = "--time",
                label = "COL",
                order = 43,
                help =
                        "The column of times in the long layout, or DATE,TIME for two. Items of one id and one time were bought together.")
        @Nullable
        String time) {
    /** A wider table may have a row for each customer, which only its values can tell. */
    private static final int MAX_GUESSED_COLUMNS = 5;

    /** @param times none, one column, or two that should be a date and a time of day */
    record Chosen(String id, String item, List<String> times) {
        List<String> all() {
            return Stream.concat(Stream.of(id, item), times.stream()).toList();
        }
    }

    boolean namesAny() {
        return id != null || item != null || time != null;
    }

    /** The columns but the id, for a layout with a row for each basket. */
    List<String> withoutId(String table, List<String> all, List<String> chosen) {
        if (item != null || time != null) {
            throw Arguments.bad("--item and --time apply to --layout long; leave them out");
        }
        return id == null
                ? chosen
                : chosen.stream()
                        .filter(Predicate.not(TableInfo.columnName(table, id, all)::equals))
                        .toList();
    }

    /** Whether the options or the names show that the table is long. */
    boolean seemLong(List<String> all) {
        return item != null
                || time != null
                || (id != null && all.size() == 2)
                || (all.size() <= MAX_GUESSED_COLUMNS
                        && (id != null || like(ColumnRoles.ID, all).size() == 1)
                        && like(ColumnRoles.ITEM, all).size() == 1);
    }

    /** Whether only --item is given and nothing could be the id. Then that column must hold lists. */
    boolean lackId(List<String> all) {
        return item != null
                && id == null
                && time == null
                && like(ColumnRoles.ID, all).isEmpty()
                && like(ColumnRoles.RECEIPT, all).isEmpty();
    }

    /** Whether only the values can tell the id, because several columns are named like one. */
    boolean hasRivalIds(List<String> all) {
        return id == null
                && time == null
                && all.size() > MAX_GUESSED_COLUMNS
                && like(ColumnRoles.ID, all).size() > 1;
    }

    /**
     * The receipt and the product, if the table is a till's export.
     *
     * @param repeats whether a column has values that repeat as a receipt's number does
     */
    Optional<Chosen> ofTill(String table, List<String> all, List<String> chosen, Predicate<String> repeats) {
        List<String> repeating = chosen.stream().filter(repeats).toList();
        Optional<String> receipt = id != null
                ? Optional.of(TableInfo.columnName(table, id, all)).filter(repeats)
                : ColumnRoles.likeliest(
                                like(ColumnRoles.RECEIPT, chosen).isEmpty()
                                        ? ColumnRoles.BASKET_IDS
                                        : List.of(ColumnRoles.RECEIPT),
                                repeating)
                        // Shopify calls an order's number its name.
                        .or(() -> Optional.of("Name")
                                .filter(name -> repeating.contains(name) && all.contains("Lineitem name")));
        return receipt.flatMap(key -> (item != null
                        ? Optional.of(TableInfo.columnName(table, item, all))
                        : ColumnRoles.likeliest(
                                ColumnRoles.PRODUCTS,
                                chosen.stream()
                                        .filter(Predicate.not(key::equals))
                                        .toList()))
                .map(product -> new Chosen(
                        key,
                        product,
                        id == null && ColumnRoles.PERSON.matcher(key).matches() ? tillTimes(all) : List.of())));
    }

    Chosen resolve(String table, List<String> all, boolean needsTime) {
        List<String> named = namedTimes(table, all);
        List<String> free = new ArrayList<>(all);
        Stream.concat(
                        Stream.of(id, item)
                                .flatMap(Stream::ofNullable)
                                .map(typed -> TableInfo.columnName(table, typed, all)),
                        named.stream())
                .forEach(column -> {
                    if (!free.remove(column)) {
                        throw Arguments.bad(
                                "--id, --item and --time name " + column + " twice; give each a column of its own");
                    }
                });
        String idColumn = id != null
                ? TableInfo.columnName(table, id, all)
                : take(
                        ColumnRoles.ID,
                        needsTime ? ColumnRoles.SEQUENCE_IDS : ColumnRoles.BASKET_IDS,
                        all.size() == 2,
                        free,
                        "--id",
                        table);
        List<String> times = time != null || all.size() <= 2
                ? named
                : needsTime ? like(ColumnRoles.TIME, free) : id == null ? visitTimes(idColumn, free) : List.of();
        if (times.size() > 2) {
            throw unclearTimes(table, times);
        }
        free.removeAll(times);
        String itemColumn = item != null
                ? TableInfo.columnName(table, item, all)
                : take(ColumnRoles.ITEM, ColumnRoles.PRODUCTS, free.size() == 1, free, "--item", table);
        return new Chosen(idColumn, itemColumn, times);
    }

    private List<String> namedTimes(String table, List<String> all) {
        if (time == null) {
            return List.of();
        }
        List<String> typed = Spelling.match(time, all).isPresent() ? List.of(time) : Arguments.splitList(time);
        return typed.stream()
                .map(name -> TableInfo.columnName(table, name, all))
                .toList();
    }

    static RuntimeException unclearTimes(String table, List<String> times) {
        return Arguments.bad("the times of " + table + " could be " + String.join(" or ", times)
                + "; choose one with --time, or a date and a time of day with --time DATE,TIME");
    }

    /** The one time of a till without receipts, or its date and its time of day. */
    private static List<String> tillTimes(List<String> columns) {
        List<String> times = like(ColumnRoles.TIME, columns);
        boolean areDateAndTime = times.size() == 2
                && Stream.of("date", "time")
                        .allMatch(ending -> times.stream()
                                .anyMatch(name -> name.toLowerCase(Locale.ROOT).endsWith(ending)));
        return times.size() == 1 || areDateAndTime ? times : List.of();
    }

    /** A person comes back with another basket, which the time tells apart. */
    private static List<String> visitTimes(String id, List<String> columns) {
        List<String> times = like(ColumnRoles.TIME, columns);
        return ColumnRoles.PERSON.matcher(id).matches() && times.size() == 1 ? times : List.of();
    }

    private static String take(
            Pattern usual, List<Pattern> byRank, boolean firstWillDo, List<String> free, String option, String table) {
        List<String> likely = like(usual, free);
        String column = (likely.size() == 1
                        ? Optional.of(likely.getFirst())
                        : firstWillDo ? free.stream().findFirst() : ColumnRoles.likeliest(byRank, free))
                .orElseThrow(() -> Arguments.bad("the long layout needs " + option + " COL; "
                        + (free.isEmpty()
                                ? table + " has no column left"
                                : "choose from " + Wording.list(free, free.size()))
                        + ", or give --layout baskets if each line is one"));
        free.remove(column);
        return column;
    }

    private static List<String> like(Pattern name, List<String> columns) {
        return columns.stream().filter(name.asMatchPredicate()).toList();
    }
}
