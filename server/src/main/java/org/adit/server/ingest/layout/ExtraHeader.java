package org.adit.server.ingest.layout;

import static java.util.Objects.requireNonNull;
import static org.adit.server.ingest.layout.ColumnKinds.kindOf;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.ingest.cell.CellKind;

/** Rows of words between the names and the data, such as units or the questions of a survey. */
record ExtraHeader(List<TableLayout.Row> rows, int width, ColumnKinds kinds) {
    static final int MAX_ROWS = 3;

    int rowsBelow(int start) {
        for (int extra = 1; extra <= MAX_ROWS && start + extra < rows.size(); extra++) {
            // Qualtrics ends its header with such a row, whatever the answers look like.
            if (rows.get(start + extra).cell(0).startsWith("{\"ImportId\"")) {
                return extra;
            }
        }
        int extra = 0;
        while (extra < MAX_ROWS && start + extra + 2 < rows.size() && isMoreOfHeader(start + extra + 1)) {
            extra++;
        }
        if (extra == 0 || kinds.areNames(rows.get(start + extra + 1))) {
            return 0;
        }
        // Below several rows of names, pandas gives the name of its index a row of its own.
        return rows.get(start).cell(0).isEmpty() && rows.get(start + extra + 1).used() == 1 ? extra + 1 : extra;
    }

    /**
     * Whether a row has no value in any typed column, and its words stand nowhere below. A single stray word, as in a first
     * row whose age is "unknown", is too little to go by.
     */
    private boolean isMoreOfHeader(int index) {
        TableLayout.Row row = rows.get(index);
        Map<Boolean, List<Integer>> byTyped = IntStream.range(0, Math.min(row.used(), ColumnKinds.COMPARED_COLUMNS))
                .filter(column -> kindOf(row.cell(column)) != CellKind.MISSING)
                .boxed()
                .collect(Collectors.partitioningBy(kinds.typed()::contains));
        List<Integer> typed = requireNonNull(byTyped.get(true));
        List<Integer> others = requireNonNull(byTyped.get(false));
        boolean recurs = Stream.concat(typed.stream(), others.stream())
                .anyMatch(column -> rows.stream()
                        .skip(index + 1L)
                        .anyMatch(below -> below.cell(column).equals(row.cell(column))));
        long words = typed.stream().map(row::cell).distinct().count();
        // SurveyMonkey leaves the typed columns of its second row empty.
        boolean labelsAnswers =
                row.cell(0).isEmpty() && row.cells().stream().anyMatch(cell -> cell.matches("(Open-Ended )?Response"));
        return !row.isComment()
                && row.cells().size() == width
                && typed.stream().allMatch(column -> kindOf(row.cell(column)) == CellKind.WORD)
                && (labelsAnswers || (!recurs && words > 1) || asksQuestions(index));
    }

    /** Questions give a survey's row away even if all its answers are words, provided that no answer is a question. */
    private boolean asksQuestions(int index) {
        List<Integer> asking = IntStream.range(0, Math.min(width, ColumnKinds.COMPARED_COLUMNS))
                .filter(column -> isQuestion(rows.get(index).cell(column)))
                .filter(column -> rows.stream().skip(index + 1L).noneMatch(row -> isQuestion(row.cell(column))))
                .boxed()
                .toList();
        return asking.size() > 1 || asking.stream().anyMatch(kinds.typed()::contains);
    }

    private static boolean isQuestion(String cell) {
        return cell.endsWith("?") && cell.contains(" ");
    }
}
