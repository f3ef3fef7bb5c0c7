package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.mining.patterns.baskets.ItemList;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How cells become items: lists are split, numbers are put in bins, and other columns join as context. */
record ItemCellOptions(
        @Option(
                flag = "--context",
                label = "A,B",
                order = 44,
                help =
                        "Columns or expressions that join each basket as items, such as store. weekend, weekday, month, hour and daypart are taken from the table's date or time.")
        List<String> context,

        @Option(
                flag = "--split",
                label = "TEXT",
                order = 44,
                help =
                        "What stands between the items of a list in one cell, such as ;. Or brackets, as in JSON, or none. Default: guessed.")
        @Nullable
        String split,

        @Option(
                flag = "--bins",
                label = "N",
                byDefault = "5",
                order = 44,
                help =
                        "In the table layout and the context, put numbers and dates with more values than this in N bins of equal rows; 0 keeps each value. Default: 5.")
        int bins) {
    private static final Set<ColumnType> WITH_DAYS = Set.of(ColumnType.DATE, ColumnType.TIMESTAMP);

    private static final Set<ColumnType> WITH_HOURS = Set.of(ColumnType.TIME, ColumnType.TIMESTAMP);

    /** @param formula with %s for the column */
    private record CalendarPart(String formula, Set<ColumnType> from) {}

    private static final Map<String, CalendarPart> CALENDAR = Map.of(
            "weekend", new CalendarPart("weekday(%s) in ('sat', 'sun')", WITH_DAYS),
            "weekday", new CalendarPart("weekday(%s)", WITH_DAYS),
            "month", new CalendarPart("month(%s)", WITH_DAYS),
            "hour", new CalendarPart("hour(%s)", WITH_HOURS),
            "daypart",
                    new CalendarPart(
                            "if(hour(%s) < 5, 'night', if(hour(%s) < 11, 'morning', if(hour(%s) < 14, 'midday', if(hour(%s) < 18, 'afternoon', 'evening'))))",
                            WITH_HOURS));

    void check() {
        Arguments.inRange("--bins", bins, 0, Limits.MAX_AXIS_VALUES);
        if ("".equals(split)) {
            throw Arguments.bad("--split needs the text between two items, such as ; or brackets or none");
        }
    }

    /** How a column's cells list items, or null if each is one. */
    @Nullable
    ItemList listIn(ColumnInfo column, boolean isWholeBasket, Primitives data) {
        if (split == null) {
            return ListGuess.of(column, isWholeBasket, data);
        }
        return split.equals("none") || column.type() != ColumnType.TEXT
                ? null
                : split.equals("brackets")
                        ? ItemList.BRACKETED
                        : new ItemList(split.replace("\\t", "\t").replace("\\n", "\n"));
    }

    /** For cells that are not all of their basket, and so could be names with a comma as well. */
    void warnOfGuessedLists(List<CellItems> columns, Reporter reporter) {
        for (CellItems column : columns) {
            if (split == null && column.list() != null && !column.list().equals(ItemList.BRACKETED)) {
                reporter.warn("taking the cells of " + column.column()
                        + " as lists of items; to keep each cell whole, give --split none");
            }
        }
    }

    /** Items such as {@code town=oslo} and {@code age=[30..45)}. The numbers of a key are names, and get no bins. */
    CellItems pairsOf(Attribute attribute, CellItems.Naming naming, Primitives data, Cover where) {
        ColumnInfo column = attribute.column();
        List<Value> cuts = bins == 0 || !attribute.withKeysByValue().isOrdered() || column.distinct() <= bins
                ? List.of()
                : Dimension.of(data, where, column, bins, Dimension.Binning.QUANTILE).axis().starts().stream()
                        .skip(1)
                        .toList();
        return new CellItems(
                new Axis(column.name(), cuts),
                naming,
                split == null || naming == CellItems.Naming.PAIR ? listIn(column, false, data) : null);
    }

    /** The columns of --context, which are derived if they are expressions. Hours and months get no bins. */
    List<CellItems> contextIn(Primitives data, Cover where) {
        List<String> columns = new ArrayList<>();
        for (String list : context) {
            for (String name : Spelling.match(list, data.table().columnNames()).isPresent()
                    ? List.of(list)
                    : outsideBrackets(list)) {
                columns.add(contextColumn(name, data));
            }
        }
        return Attribute.of(data, columns).stream()
                .map(attribute -> CALENDAR.containsKey(attribute.column().name().toLowerCase(Locale.ROOT))
                        ? CellItems.of(attribute.column().name(), CellItems.Naming.CONTEXT)
                        : pairsOf(attribute, CellItems.Naming.CONTEXT, data, where))
                .toList();
    }

    /** Splits at the commas that belong to no function, list or quoted text. */
    private static List<String> outsideBrackets(String list) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        char quote = 0;
        for (int at = 0; at <= list.length(); at++) {
            char letter = at < list.length() ? list.charAt(at) : ',';
            if (at == list.length() || (letter == ',' && depth == 0 && quote == 0)) {
                parts.add(list.substring(start, at).strip());
                start = at + 1;
            } else if (quote != 0 || letter == '"' || letter == '\'') {
                quote = quote == 0 ? letter : quote == letter ? 0 : quote;
            } else {
                depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
            }
        }
        parts.removeIf(String::isEmpty);
        return parts;
    }

    private static String contextColumn(String text, Primitives data) {
        String name = text.toLowerCase(Locale.ROOT);
        CalendarPart part = CALENDAR.get(name);
        String known = Spelling.match(text, data.table().columnNames()).orElse(null);
        if (known != null || part == null) {
            return known != null ? known : Formulas.column(text, data).name();
        }
        List<String> sources = data.table().columns().stream()
                .filter(column -> part.from().contains(column.type()))
                .map(ColumnInfo::name)
                .toList();
        if (sources.size() != 1) {
            throw Arguments.bad("--context " + name + " needs one column of "
                    + (part.from().equals(WITH_HOURS) ? "times" : "dates")
                    + ", and the table has " + (sources.isEmpty() ? "none" : Wording.list(sources, sources.size()))
                    + "; name yours, as in --context \"" + part.formula().replace("%s", "COL") + "\"");
        }
        Formulas.derive(
                Map.of(name, Formulas.parse(part.formula().replace("%s", Quoting.name(sources.getFirst())), data)),
                data);
        return name;
    }
}
