package org.adit.server.service.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.infer.ExportTypeMarks;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        header = "Print a table, or some of its rows, as CSV that loads back the same.",
        footer = {"%nExample:", "  adit export insurance --where \"age <= 21\" --output young.csv"})
public final class ExportVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Option(names = "--top", paramLabel = "N", order = 1, description = "Print only the first N rows.")
    private long top = Long.MAX_VALUE;

    @Override
    public Result run(Context context) {
        Arguments.inRange("--top", top, 1, Long.MAX_VALUE);
        return source.read(
                context,
                columns -> List.of(),
                table -> export(
                        (Engine) table.data(), source.narrowing().rows(table.data()), table.columns(), top, context));
    }

    public static Result export(Engine engine, Cover cover, List<String> columns, Context context) {
        return export(engine, cover, columns, Long.MAX_VALUE, context);
    }

    private static Result export(Engine engine, Cover cover, List<String> columns, long top, Context context) {
        long rows = Math.min(top, engine.count(List.of(cover))[0]);
        Iterable<List<@Nullable Object>> cells =
                Rows.map(Rows.slice(engine.read(cover, columns, 0), 0, rows), row -> row.subList(1, row.size()));
        Result.Builder result = Result.builder().summary("rows", rows).summary("columns", columns.size());
        boolean markNext = rows > 0 && !ExportTypeMarks.showsHeader(firstRows(columns, cells));
        for (String name : columns) {
            ColumnInfo column = engine.table().column(name);
            boolean marked = markNext || (rows > 0 && needsMark(engine, column, cover, rows));
            result.field(name, marked ? Heading.mark(name, column.type()) : name, Field.Style.CELL);
            markNext = false;
        }
        LongAdder written = new LongAdder();
        return result.build(Rows.map(cells, row -> {
            written.increment();
            if (written.sum() % (1 << 14) == 0) {
                context.reporter().progress("Exporting", written.sum(), rows);
            }
            return row;
        }));
    }

    private static List<List<String>> firstRows(List<String> columns, Iterable<List<@Nullable Object>> cells) {
        List<List<String>> rows = new ArrayList<>(List.of(columns));
        Rows.slice(cells, 0, TableLayout.SAMPLED_ROWS - 1)
                .forEach(row -> rows.add(
                        row.stream().map(cell -> Objects.toString(cell, "")).toList()));
        return rows;
    }

    private static boolean needsMark(Engine engine, ColumnInfo column, Cover cover, long rows) {
        Condition isMarker = Condition.of(column.name(), Operator.EQUAL, Value.of(MissingMarkers.USUAL));
        if (Heading.parse(column.name()).marked() != null
                || (column.type() == ColumnType.TEXT && engine.count(List.of(cover.and(isMarker)))[0] > 0)) {
            return true;
        }
        return ExportTypeMarks.needsMark(
                column.type(),
                Rows.map(
                        Rows.slice(engine.read(cover, List.of(column.name()), 0), 0, rows),
                        row -> Optional.ofNullable(row.get(1))),
                rows);
    }

    @Override
    public Effort effort() {
        return Effort.BULK;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public boolean producesData() {
        return true;
    }
}
