package org.adit.server.present;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a result as people read them: under a title, in the fields that are shown, with figures rounded.
 *
 * @param title empty if the result has no sections
 */
record TextTable(String title, List<Column> columns) {
    /** Rows are formatted a page at a time, so that a result of any length streams. */
    private static final int PAGE_ROWS = 10_000;

    private static final Set<Field.Style> UNSHOWN = Set.of(Field.Style.HIDDEN, Field.Style.NESTED, Field.Style.SECTION);
    private static final Set<Field.Style> TEXT =
            Set.of(Field.Style.TEXT, Field.Style.OUTLINE, Field.Style.VALUE, Field.Style.CELL, Field.Style.ITEMS);

    record Column(Field field, String heading, List<String> cells) {
        boolean isText() {
            return TEXT.contains(field.style());
        }
    }

    int rows() {
        return columns.isEmpty() ? 0 : columns.getFirst().cells().size();
    }

    /** One for each section of each page. */
    static Iterable<TextTable> allOf(Result result) {
        Iterator<List<@Nullable Object>> rows = result.rows().iterator();
        return Rows.flatMap(
                Rows.whileTrue(rows::hasNext, () -> {
                    List<List<@Nullable Object>> page = new ArrayList<>();
                    while (page.size() < PAGE_ROWS && rows.hasNext()) {
                        page.add(rows.next());
                    }
                    return page;
                }),
                page -> sections(result.fields(), page));
    }

    private static List<TextTable> sections(List<Field> fields, List<List<@Nullable Object>> page) {
        int title = fields.stream().map(Field::style).toList().indexOf(Field.Style.SECTION);
        Map<String, List<List<@Nullable Object>>> sections = new LinkedHashMap<>();
        page.forEach(row -> sections.computeIfAbsent(
                        title < 0 ? "" : Quoting.escapeControls(row.get(title) + ":"), absent -> new ArrayList<>())
                .add(row));
        return sections.entrySet().stream()
                .map(section -> new TextTable(section.getKey(), columns(fields, section.getValue(), title >= 0)))
                .toList();
    }

    private static List<Column> columns(List<Field> fields, List<List<@Nullable Object>> rows, boolean isSection) {
        List<@Nullable Object> gaps = gapsBetweenMeans(fields, rows);
        List<Column> columns = new ArrayList<>();
        // An interval has the decimals of the figure before it.
        Map<Field.Style, Integer> decimals = new EnumMap<>(Field.Style.class);
        for (int at = 0; at < fields.size(); at++) {
            Field field = fields.get(at);
            List<@Nullable Object> values = UNSHOWN.contains(field.style()) ? List.of() : values(field, at, rows);
            if (values.isEmpty()
                    || (isSection && values.stream().allMatch(Objects::isNull))
                    || isEnd(field, "ci_high")) {
                continue;
            }
            String heading = Quoting.escapeControls(field.style() == Field.Style.CELL ? field.name() : field.heading());
            if (isEnd(field, "ci_low")) {
                values.addAll(values(fields.get(at + 1), at + 1, rows));
                columns.add(new Column(
                        field,
                        "95% interval",
                        intervals(
                                CellFormatter.format(
                                        values,
                                        field.style(),
                                        decimals.getOrDefault(
                                                field.style(), CellFormatter.decimals(values, field.style(), gaps))),
                                columns.stream().anyMatch(column -> isInPoints(column.field())))));
            } else {
                int digits = CellFormatter.decimals(values, field.style(), gaps);
                decimals.put(field.style(), digits);
                List<String> cells = CellFormatter.format(values, field.style(), digits);
                columns.add(new Column(
                        field,
                        heading,
                        isInPoints(field)
                                ? cells.stream().map(TextTable::points).toList()
                                : cells));
            }
        }
        return columns;
    }

    private static List<@Nullable Object> values(Field field, int at, List<List<@Nullable Object>> rows) {
        List<@Nullable Object> values = new ArrayList<>();
        rows.forEach(row -> values.add(field.readable(row.get(at))));
        return values;
    }

    private static boolean isEnd(Field field, String name) {
        return field.name().equals(name)
                && !TEXT.contains(field.style())
                && !field.heading().equals(name);
    }

    /** A difference of two rates is in percentage points, and its heading says so. */
    private static boolean isInPoints(Field field) {
        return field.style() == Field.Style.PERCENT && field.heading().endsWith("points");
    }

    private static String points(String percent) {
        return percent.isEmpty() ? "" : (percent.startsWith("-") ? "" : "+") + percent.replace("%", "");
    }

    /** The low ends come first, and then the high ones. */
    private static List<String> intervals(List<String> ends, boolean inPoints) {
        int rows = ends.size() / 2;
        return IntStream.range(0, rows)
                .mapToObj(row -> ends.get(row).isEmpty()
                        ? ""
                        : inPoints
                                ? points(ends.get(row)) + " to " + points(ends.get(rows + row))
                                : ends.get(row).replace("%", "") + " to " + ends.get(rows + row))
                .toList();
    }

    /** How far each row's first mean lies from the overall one, or else from its second. */
    private static List<@Nullable Object> gapsBetweenMeans(List<Field> fields, List<List<@Nullable Object>> rows) {
        List<Integer> means = IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).style() == Field.Style.MEAN)
                .boxed()
                .toList();
        int overall = fields.stream().map(Field::name).toList().indexOf("overall");
        List<@Nullable Object> gaps = new ArrayList<>();
        for (List<@Nullable Object> row : rows) {
            if (means.size() > (overall < 0 ? 1 : 0)
                    && row.get(means.getFirst()) instanceof Double first
                    && row.get(overall < 0 ? means.get(1) : overall) instanceof Double second) {
                gaps.add(first - second);
            }
        }
        return gaps;
    }
}
