package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.BasketLayout;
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

        @Option(flag = "--item", label = "COL", order = 42, help = "The column of items in the long layout.") @Nullable
        String item,

        @Option(
                flag = "--time",
                label = "COL",
                order = 43,
                help = "The column of times in the long layout. Items of one id and one time were bought together.")
        @Nullable
        String time) {
    /** A wider table is more likely to have a row for each customer. */
    private static final int MAX_GUESSED_COLUMNS = 5;

    private static final Pattern ID = Pattern.compile(
            "(?i)id|(transaction|trans|t|order|basket|invoice|receipt|bill|cart|session|sequence|customer|member|user)[ _.-]?(id|no|nr|number)?");
    private static final Pattern ITEM =
            Pattern.compile("(?i)(items?|product|article|sku|event|page)[ _.-]?(name|description|id|code|no)?");
    private static final Pattern TIME =
            Pattern.compile("(?i)(.*[ _.-]|invoice|order|event)?(time|date|day|timestamp|datetime)");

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
                        && (id != null || like(ID, all).size() == 1)
                        && like(ITEM, all).size() == 1);
    }

    BasketLayout.ByItem resolve(String table, List<String> all, boolean needsTime) {
        List<String> free = new ArrayList<>(all);
        Stream.of(id, item, time)
                .flatMap(Stream::ofNullable)
                .map(typed -> TableInfo.columnName(table, typed, all))
                .forEach(column -> {
                    if (!free.remove(column)) {
                        throw Arguments.bad(
                                "--id, --item and --time name " + column + " twice; give each a column of its own");
                    }
                });
        String idColumn = id != null
                ? TableInfo.columnName(table, id, all)
                : take(like(ID, free), all.size() == 2, free, "--id", table);
        List<String> times = time != null
                ? List.of(TableInfo.columnName(table, time, all))
                : (needsTime
                                        || (id == null
                                                && isPerson(idColumn)
                                                && like(TIME, free).size() == 1))
                                && all.size() > 2
                        ? like(TIME, free)
                        : List.of();
        if (times.size() > 1) {
            throw Arguments.bad(
                    "the times of " + table + " could be " + String.join(" or ", times) + "; choose one with --time");
        }
        free.removeAll(times);
        String itemColumn = item != null
                ? TableInfo.columnName(table, item, all)
                : take(like(ITEM, free), free.size() == 1, free, "--item", table);
        return new BasketLayout.ByItem(idColumn, itemColumn, times.isEmpty() ? null : times.getFirst());
    }

    /** Someone who comes back with another basket. */
    private static boolean isPerson(String column) {
        return column.matches("(?is)(customer|member|user).*");
    }

    private static String take(
            List<String> likely, boolean firstWillDo, List<String> free, String option, String table) {
        if (likely.size() != 1 && (!firstWillDo || free.isEmpty())) {
            throw Arguments.bad("the long layout needs " + option + " COL; "
                    + (free.isEmpty()
                            ? table + " has no column left"
                            : "choose from " + Wording.list(free, free.size()))
                    + ", or give --layout baskets if each line is one");
        }
        String column = likely.size() == 1 ? likely.getFirst() : free.getFirst();
        free.remove(column);
        return column;
    }

    private static List<String> like(Pattern name, List<String> columns) {
        return columns.stream().filter(name.asMatchPredicate()).toList();
    }
}
