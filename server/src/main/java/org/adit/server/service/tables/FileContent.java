package org.adit.server.service.tables;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.edit.SegmentMerger;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.service.source.Subset;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Notes;
import org.adit.server.storage.SegmentRows;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.Table;

/** Writes a parsed file as a segment, leaving out the rows that {@code --where} does. */
final class FileContent {
    private FileContent() {}

    static Consumer<SegmentWriter> of(ParsedTable parsed, List<ColumnPlan> plans, Subset subset, Context context) {
        if (!subset.narrowsRows()) {
            return segment -> parsed.writeTo(segment, plans);
        }
        Map<String, ColumnPlan> planned = plans.stream().collect(Collectors.toMap(ColumnPlan::name, plan -> plan));
        List<ColumnPlan> all = parsed.columnNames().stream()
                .map(name -> planned.getOrDefault(name, ColumnPlan.alone(name)))
                .toList();
        return segment -> {
            try (Table whole = parsed.toTemporaryTable(all)) {
                for (Notes.Kind kind : Notes.Kind.values()) {
                    whole.notes().all(kind).entrySet().stream()
                            .filter(note -> planned.containsKey(note.getKey()))
                            .forEach(note -> segment.note(kind, note.getKey(), note.getValue()));
                }
                Engine engine = context.withOwnEngineCache().engine(whole);
                var rows = new SegmentRows(whole.segments().getFirst(), engine.rowsIn(0, subset.someRows(engine)));
                SegmentMerger.merge(
                        List.of(rows),
                        parsed.columnNames(),
                        plans,
                        segment,
                        context.forIngest(context.data().root()));
            }
        };
    }
}
