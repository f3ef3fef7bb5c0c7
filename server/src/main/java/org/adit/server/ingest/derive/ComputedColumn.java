package org.adit.server.ingest.derive;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.primitives.Bins;
import org.adit.server.formula.RowFunction;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.Segment;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;

/**
 * The values of a function in all rows of a table, encoded as any other column is. Closing releases them.
 *
 * @param parts a table of one column for each of the table's segments
 */
public record ComputedColumn(ColumnType type, long distinct, long missing, List<Table> parts) implements AutoCloseable {
    /** A function of some columns of a table. */
    public record Piece(Table table, List<String> inputs, RowFunction function) {}

    public static ComputedColumn of(
            Table table, ColumnType type, List<String> inputs, RowFunction function, IngestContext context) {
        return of(List.of(new Piece(table, inputs, function)), type, context);
    }

    /** One column for the rows of several tables, one after the other. */
    public static ComputedColumn of(List<Piece> pieces, ColumnType type, IngestContext context) {
        List<Table> parts = new ArrayList<>();
        List<Dictionary> dictionaries = new ArrayList<>();
        long distinct = 0;
        long rows = 0;
        try {
            for (Piece piece : pieces) {
                Table table = piece.table();
                List<Integer> positions = piece.inputs().stream()
                        .map(table.info().columnNames()::indexOf)
                        .toList();
                for (Segment segment : table.segments()) {
                    // Later segments follow the bins of the first, so that the table's bins stay narrow.
                    ColumnPlan plan = new ColumnPlan(
                            "computed", type, parts.isEmpty() ? new Bins(List.of()) : binsOf(parts.getFirst()), rows);
                    parts.add(TemporaryTable.create(
                            table.info().name(), context.disk(), context.temporaryFolder(), writer -> {
                                try (Scratch scratch = context.scratch()) {
                                    writer.write(
                                            0,
                                            new FunctionEncoder(
                                                            positions.stream()
                                                                    .map(segment::column)
                                                                    .toList(),
                                                            segment.rows(),
                                                            piece.function(),
                                                            context.workers().cancellation(),
                                                            scratch)
                                                    .encode(plan, type));
                                }
                            }));
                    Dictionary values =
                            parts.getLast().segments().getFirst().column(0).dictionary();
                    distinct += dictionaries.isEmpty() ? values.size() : Dictionaries.countNew(values, dictionaries);
                    dictionaries.add(values);
                    rows += segment.rows();
                }
            }
        } catch (RuntimeException | Error failure) {
            parts.forEach(Table::close);
            throw failure;
        }
        return new ComputedColumn(
                type,
                distinct,
                parts.stream()
                        .mapToLong(part -> part.info().columns().getFirst().missing())
                        .sum(),
                parts);
    }

    private static Bins binsOf(Table part) {
        StoredColumn column = part.segments().getFirst().column(0);
        return new Bins(column.layout().bins().stream()
                .skip(1)
                .map(bin -> new Bins.Range(
                        column.dictionary().value(bin.firstCode()),
                        column.dictionary().value(bin.lastCode()),
                        bin.maxRowsPerCode()))
                .toList());
    }

    /** The table with this column after its own. The caller closes it. */
    public Table addTo(Table table, String name, String version) {
        return table.with(new ColumnInfo(name, type, distinct, missing), parts, version);
    }

    /** Adds a holder, who must close it. */
    public ComputedColumn retain() {
        parts.forEach(Table::retain);
        return this;
    }

    @Override
    public void close() {
        parts.forEach(Table::close);
    }
}
