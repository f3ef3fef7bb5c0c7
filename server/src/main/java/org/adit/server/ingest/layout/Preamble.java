package org.adit.server.ingest.layout;

import static org.adit.server.ingest.layout.ColumnKinds.kindOf;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adit.server.ingest.cell.CellKind;

/** Keys and values above a table, such as "Title", "Some index", which are about as wide as a table of two or three columns. */
record Preamble(List<TableLayout.Row> rows, int width, ColumnKinds kinds) {
    /** Such as "12.3 p", ": c" or "<0.5", which stand among numbers and are no sign of a preamble. */
    private static final Pattern FLAGGED_VALUE = Pattern.compile("[-+<>~:\\d][\\d.,]*\\h?[\\p{L}*+]{0,2}");

    /** The first row after a preamble that begins at {@code start}, which is that row itself if there is none. */
    int end(int start) {
        int names = belowDetails(start);
        return names > start ? names : belowManyWords(start);
    }

    /** Details show by the colons of their keys, or by being narrower than the names that follow them. */
    private int belowDetails(int start) {
        int names = start;
        while (names < rows.size() && isDetail(rows.get(names))) {
            names++;
        }
        // A single row may be a header that lacks its last name, above a row of units.
        boolean isPreamble = (names > start + 1 || hasColon(rows.get(start)))
                && names + 1 < rows.size()
                && rows.get(names).filled() == rows.get(names).used()
                && kinds.areNames(rows.get(names))
                && fits(names + 1);
        return isPreamble ? names : start;
    }

    private boolean isDetail(TableLayout.Row row) {
        return row.used() <= 2
                && kindOf(row.cell(0)) == CellKind.WORD
                && (hasColon(row) || rows.getLast().used() > 2);
    }

    private static boolean hasColon(TableLayout.Row row) {
        return row.cell(0).endsWith(":") && !row.cell(1).endsWith(":");
    }

    /** Without those signs, there must be more words above the numbers than a header has rows. */
    private int belowManyWords(int start) {
        if (width != 2 || !kinds.typed().contains(1)) {
            return start;
        }
        int data = start;
        while (data < rows.size()
                && !IntStream.range(data, Math.min(rows.size(), data + 3)).allMatch(this::fits)) {
            data++;
        }
        List<TableLayout.Row> above = rows.subList(start, data);
        long words = above.stream()
                .filter(row -> kindOf(row.cell(1)) == CellKind.WORD)
                .map(row -> row.cell(1))
                .filter(cell -> !FLAGGED_VALUE.matcher(cell).matches())
                .distinct()
                .count();
        if (data == rows.size()
                || words <= ExtraHeader.MAX_ROWS
                || words <= IntStream.range(start, data).filter(this::fits).count()
                || above.stream().anyMatch(row -> kindOf(row.cell(0)) != CellKind.WORD)) {
            return start;
        }
        return above.getLast().filled() == 2 && kinds.areNames(above.getLast()) ? data - 1 : data;
    }

    private boolean fits(int index) {
        return kinds.fit(rows.get(index));
    }
}
