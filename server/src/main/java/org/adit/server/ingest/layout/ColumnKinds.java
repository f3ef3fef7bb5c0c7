package org.adit.server.ingest.layout;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.server.ingest.cell.CellKind;

/** The kind of each column whose lower rows are more than two thirds numbers, dates or booleans. */
record ColumnKinds(Map<Integer, CellKind> byColumn) {
    static final int COMPARED_COLUMNS = 200;
    private static final int COMPARED_ROWS = 20;

    static ColumnKinds of(List<TableLayout.Row> rows, int width) {
        List<TableLayout.Row> body =
                rows.subList(Math.max(Math.ceilDiv(rows.size(), 2), rows.size() - COMPARED_ROWS), rows.size());
        Map<Integer, CellKind> kinds = new HashMap<>();
        for (int column = 0; column < Math.min(width, COMPARED_COLUMNS); column++) {
            List<CellKind> seen = kindsIn(body, column);
            for (CellKind kind : List.of(CellKind.NUMBER, CellKind.DATE, CellKind.BOOLEAN)) {
                if (3 * Collections.frequency(seen, kind) > 2 * seen.size()) {
                    kinds.put(column, kind);
                }
            }
        }
        return new ColumnKinds(kinds);
    }

    private static List<CellKind> kindsIn(List<TableLayout.Row> body, int column) {
        return body.stream()
                .map(row -> kindOf(row.cell(column)))
                .filter(kind -> kind != CellKind.MISSING)
                .toList();
    }

    static CellKind kindOf(String cell) {
        CellKind kind = CellKind.of(cell);
        return kind == CellKind.CODE ? CellKind.NUMBER : kind;
    }

    Set<Integer> typed() {
        return byColumn.keySet();
    }

    CellKind at(int column) {
        return byColumn.getOrDefault(column, CellKind.WORD);
    }

    /** Whether a row has a value of the usual kind in some typed column, and nothing else in any. */
    boolean fit(TableLayout.Row row) {
        List<Integer> filled = typed().stream()
                .filter(column -> kindOf(row.cell(column)) != CellKind.MISSING)
                .toList();
        return !filled.isEmpty() && filled.stream().allMatch(column -> kindOf(row.cell(column)) == at(column));
    }

    /** Whether the row has words wherever the table has numbers, dates or booleans. */
    boolean areNames(TableLayout.Row row) {
        return typed().stream().anyMatch(column -> kindOf(row.cell(column)) == CellKind.WORD)
                && typed().stream()
                        .allMatch(column -> row.cell(column).isEmpty() || kindOf(row.cell(column)) == CellKind.WORD);
    }
}
