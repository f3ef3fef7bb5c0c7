package org.adit.server.service.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.infer.ExportTypeMarks;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.Heading;
import org.jspecify.annotations.Nullable;

/**
 * Rows of a table, to be printed as CSV that loads back the same.
 *
 * @param cells are read from the table as they are asked for
 */
public record ExportedRows(List<ExportedColumn> columns, long count, Iterable<List<@Nullable Object>> cells) {
    private static final int PROGRESS_ROWS = 1 << 14;

    /** A column is marked if its heading must state the type, because loading would guess another. */
    public record ExportedColumn(String name, ColumnType type, boolean isMarked) {}

    /** The chosen columns of at most {@code top} rows of a cover. */
    public static ExportedRows of(Source.Opened table, Cover cover, long top, Reporter reporter) {
        long count = Math.min(top, table.data().count(List.of(cover))[0]);
        Iterable<List<@Nullable Object>> cells = Rows.map(
                Rows.slice(table.rows().read(cover, table.columns(), 0), 0, count), row -> row.subList(1, row.size()));
        // A mark on the first heading shows that the line is a header.
        boolean hidesHeader = count > 0 && !ExportTypeMarks.showsHeader(firstRows(table.columns(), cells));
        List<ExportedColumn> columns = new ArrayList<>();
        for (String name : table.columns()) {
            ColumnInfo column = table.data().table().column(name);
            boolean isMarked =
                    (hidesHeader && columns.isEmpty()) || (count > 0 && needsMark(table, column, cover, count));
            columns.add(new ExportedColumn(name, column.type(), isMarked));
        }
        LongAdder written = new LongAdder();
        return new ExportedRows(columns, count, Rows.map(cells, row -> {
            written.increment();
            if (written.sum() % PROGRESS_ROWS == 0) {
                reporter.progress("Exporting", written.sum(), count);
            }
            return row;
        }));
    }

    /** One column with the positions of those rows. */
    public static ExportedRows numbersOf(Source.Opened table, Cover cover, long top) {
        long count = Math.min(top, table.data().count(List.of(cover))[0]);
        return new ExportedRows(
                List.of(new ExportedColumn("row", ColumnType.NUMBER, false)),
                count,
                Rows.slice(table.rows().read(cover, List.of(), 0), 0, count));
    }

    private static List<List<String>> firstRows(List<String> columns, Iterable<List<@Nullable Object>> cells) {
        List<List<String>> rows = new ArrayList<>(List.of(columns));
        Rows.slice(cells, 0, TableLayout.SAMPLED_ROWS - 1)
                .forEach(row -> rows.add(
                        row.stream().map(cell -> Objects.toString(cell, "")).toList()));
        return rows;
    }

    private static boolean needsMark(Source.Opened table, ColumnInfo column, Cover cover, long count) {
        Condition isMarker = Condition.of(column.name(), Operator.EQUAL, Value.of(MissingMarkers.USUAL));
        if (Heading.parse(column.name()).marked() != null
                || (column.type() == ColumnType.TEXT && table.data().count(List.of(cover.and(isMarker)))[0] > 0)) {
            return true;
        }
        return ExportTypeMarks.needsMark(
                column.type(),
                Rows.map(
                        Rows.slice(table.rows().read(cover, List.of(column.name()), 0), 0, count),
                        row -> Optional.ofNullable(row.get(1))),
                count);
    }

    public List<String> names() {
        return columns.stream().map(ExportedColumn::name).toList();
    }

    /** Adds a field for each column, under these names. */
    public void addFields(List<String> names, Result.Builder result) {
        if (count == 0) {
            // No cell shows them.
            result.summary(
                    "types",
                    columns.stream().map(column -> column.type().toString()).toList());
        }
        for (int i = 0; i < columns.size(); i++) {
            ExportedColumn column = columns.get(i);
            String name = names.get(i);
            result.field(name, column.isMarked() ? Heading.mark(name, column.type()) : name, Field.Style.CELL);
        }
    }

    /** Starts a result with the numbers of rows and columns, and a field for each column. */
    public Result.Builder startResult() {
        Result.Builder result = Result.builder().summary("rows", count).summary("columns", columns.size());
        addFields(names(), result);
        return result;
    }
}
