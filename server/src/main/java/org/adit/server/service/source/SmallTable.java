package org.adit.server.service.source;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Row;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Notes;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** A stored result. It is a table with fixed columns, so it is listed, exported, checked and dropped as any other. */
public final class SmallTable {
    private final TableName name;
    private final List<Heading> columns;
    private final Context context;
    private VersionOption replaceable = VersionOption.ANY;

    public SmallTable(TableName name, List<Heading> columns, Context context) {
        this.name = name;
        this.columns = columns;
        this.context = context;
    }

    /** A stored result's kind is told by its columns. */
    public static boolean hasColumns(TableInfo table, List<Heading> columns) {
        return table.columnNames().equals(columns.stream().map(Heading::name).toList());
    }

    private boolean holdsAnotherKind() {
        return context.data().contains(name)
                && !hasColumns(context.data().describe(name).info(), columns);
    }

    /** Fails if storing would replace another kind of table. A verb asks before its work. */
    public void requireReplaceable() {
        if (holdsAnotherKind()) {
            throw Arguments.bad(name + " is another kind of table; choose another name for --as, or drop it first");
        }
        replaceable.check(context.data(), name);
    }

    /** The same, and from now on only this version may be replaced. */
    public void requireReplaceable(VersionOption version) {
        replaceable = version;
        requireReplaceable();
    }

    private List<String> columnNames() {
        return columns.stream().map(Heading::name).toList();
    }

    /** Replaces the table. {@code noun} is what messages call a row. */
    public void store(String noun, Iterable<List<Object>> rows) {
        store(noun, rows, change -> {});
    }

    /** The same, with a step of the change before it is published. */
    public void store(String noun, Iterable<List<Object>> rows, Consumer<TableChange> preparation) {
        try (TableChange change = context.data().change(name);
                Spill spill = new Spill(context.forIngest(context.data().root()))) {
            requireReplaceable();
            SpilledFile part = spill.startFile(name.text(), noun + "s", noun);
            columns.forEach(part::addColumn);
            RowWriter writer = new RowWriter(part);
            long number = 0;
            for (List<Object> cells : rows) {
                IntStream.range(0, cells.size())
                        .forEach(column -> writer.set(column, cells.get(column).toString()));
                writer.endRow(++number);
            }
            writer.flush();
            preparation.accept(change);
            if (number == 0) {
                change.publish(
                        columns.stream()
                                .map(column -> new ColumnInfo(
                                        column.name(), requireNonNullElse(column.marked(), ColumnType.TEXT), 0, 0))
                                .toList(),
                        List.of());
                return;
            }
            try (ParsedTable parsed = ParsedTable.of(name.text(), spill, ReadOptions.DETECT)) {
                change.replace(segment -> parsed.writeTo(segment, ColumnPlan.alone(columnNames())));
            }
        }
    }

    /** What the stored result knows of the columns that it was made from. */
    public Notes notes() {
        try (Table table = context.data().open(context.data().existing(name.text()))) {
            return table.notes();
        }
    }

    /** Each row has its number first, and then its values. Another kind of table gets the refusal. */
    public List<Row> read(String refusal) {
        if (holdsAnotherKind()) {
            throw Arguments.bad(refusal);
        }
        try (Engine engine = context.engine(context.data().open(context.data().existing(name.text())))) {
            List<Row> rows = new ArrayList<>();
            for (List<@Nullable Object> cells : engine.read(Cover.ALL, columnNames(), 0)) {
                rows.add(new Row(cells));
            }
            return rows;
        }
    }
}
