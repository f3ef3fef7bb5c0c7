package org.adit.server.service.tables;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.edit.SegmentMerger;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.service.source.Additions;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.source.ExtensibleEngine;
import org.adit.server.service.source.Subset;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Notes;
import org.adit.server.storage.SegmentRows;
import org.adit.server.storage.SegmentWriter;
import org.roaringbitmap.RoaringBitmap;

/** Writes a parsed file as a segment, with the columns that are added to it and without the rows that {@code --where} leaves out. */
final class FileContent {
    private FileContent() {}

    static Consumer<SegmentWriter> of(
            ParsedTable parsed, Additions additions, List<ColumnPlan> plans, Subset subset, Context context) {
        if (!subset.narrowsRows() && additions.isEmpty()) {
            return segment -> parsed.writeTo(segment, plans);
        }
        Map<String, ColumnPlan> planned = plans.stream().collect(Collectors.toMap(ColumnPlan::name, plan -> plan));
        List<ColumnPlan> all = parsed.columnNames().stream()
                .map(name -> planned.getOrDefault(name, ColumnPlan.alone(name)))
                .toList();
        return segment -> {
            ExtensibleEngine engine = new ExtensibleEngine(
                    context.resources().keep(parsed.toTemporaryTable(all)), context.withOwnEngineCache());
            additions.applyTo(engine);
            plans.forEach(plan -> requireType(plan, engine.table().column(plan.name())));
            for (Notes.Kind kind : Notes.Kind.values()) {
                engine.extended().notes().all(kind).entrySet().stream()
                        .filter(note -> note.getKey().isEmpty() || planned.containsKey(note.getKey()))
                        .forEach(note -> segment.note(kind, note.getKey(), note.getValue()));
            }
            DerivedColumn.asNote(DerivedColumn.of(planned.keySet(), engine))
                    .forEach((key, text) -> segment.note(Notes.Kind.DERIVED, key, text));
            RoaringBitmap rows = engine.rowsIn(0, subset.someRows(engine));
            SegmentMerger.merge(
                    List.of(new SegmentRows(engine.extended().segments().getFirst(), rows)),
                    engine.table().columnNames(),
                    plans,
                    segment,
                    context.forIngest(context.data().root()));
        };
    }

    private static void requireType(ColumnPlan plan, ColumnInfo column) {
        ColumnType stored = plan.type();
        if (stored != null && stored != column.type()) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    column.name() + " holds " + stored.plural() + " in the table, but "
                            + column.type().plural() + " in the new rows; check --derive and --join");
        }
    }
}
