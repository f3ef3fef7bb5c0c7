package org.adit.server.ingest.infer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.BooleanCellParser;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.TimeCellParser;
import org.adit.server.ingest.layout.TableLayout;

/** Tells which columns of a CSV export need their type in the header, because their cells would read back as another. */
public final class ExportTypeMarks {
    /** Enough for every way to spell yes and no that a column is likely to mix. */
    private static final int MAX_SPELLINGS = 1_000;

    private ExportTypeMarks() {}

    /** Reads only as many of the column's cells as it takes. Those of text must not include the usual missing marker. */
    public static boolean needsMark(ColumnType type, Iterable<Optional<Object>> cells, long rows) {
        if (type == ColumnType.TEXT) {
            return wouldNotStayText(cells, rows);
        }
        for (Optional<Object> read : cells) {
            Object cell = read.orElse(null);
            boolean showsNothing = cell == null
                    || (cell instanceof Value.Timestamp time && time.isMidnight())
                    || (cell instanceof Value.Numeric number && !number.isFinite());
            if (!showsNothing) {
                return false;
            }
        }
        return true;
    }

    private static boolean wouldNotStayText(Iterable<Optional<Object>> cells, long rows) {
        BooleanCellParser booleans = new BooleanCellParser(false);
        Map<String, CellKind> kinds = new HashMap<>();
        boolean allBooleans = true;
        long filled = 0;
        long words = 0;
        for (Optional<Object> cell : cells) {
            if (cell.isEmpty()) {
                continue;
            }
            filled++;
            String text = cell.get().toString();
            CellKind kind = kinds.get(text);
            if (kind == null) {
                kind = new TimeCellParser().reads(text) ? CellKind.DATE : CellKind.of(text);
                allBooleans &= kind == CellKind.MISSING || booleans.reads(text);
                if (kinds.size() < MAX_SPELLINGS) {
                    kinds.put(text, kind);
                }
            }
            words += kind == CellKind.WORD || kind == CellKind.CODE ? 1 : 0;
            if (!allBooleans && words * TypeInference.VALUES_PER_STRAY > rows) {
                return false;
            }
        }
        return allBooleans
                ? booleans.verdict() != BooleanCellParser.Verdict.AS_WRITTEN
                : words * TypeInference.VALUES_PER_STRAY <= filled;
    }

    /** Whether a reader would take the first of these rows, without marks, for the header. */
    public static boolean showsHeader(List<List<String>> firstRows) {
        List<TableLayout.Row> rows = IntStream.range(0, firstRows.size())
                .mapToObj(row -> new TableLayout.Row(firstRows.get(row), row + 1, false))
                .toList();
        // The reader's sample leaves out empty rows and may go on past comments, so these are not left to it.
        return !rows.getFirst().cell(0).regionMatches(true, 0, "sep=", 0, 4)
                && rows.stream().noneMatch(row -> row.used() == 0 || row.isComment())
                && TableLayout.of(rows, ReadOptions.DETECT).equals(new TableLayout(0, true, false));
    }
}
