package org.adit.server.ingest.encode;

import java.util.Map;
import org.adit.server.storage.Notes;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/**
 * What was detected while a source was read.
 *
 * @param facts about the source, such as its separator
 * @param readings how each column's cells were written, such as "decimal comma"; empty for plain cells
 * @param units of the columns of numbers that have one
 * @param markers the cells of each column that the user named as missing, one on each line
 */
public record DetectedFormat(
        Map<String, Object> facts,
        Map<String, String> readings,
        Map<String, String> units,
        Map<String, String> markers) {

    public static final DetectedFormat NOTHING = new DetectedFormat(Map.of(), Map.of(), Map.of(), Map.of());

    public static DetectedFormat ofStored(Table table) {
        String dialect = table.notes().all(Notes.Kind.DIALECT).get("");
        return new DetectedFormat(
                dialect == null ? Map.of() : Map.of("dialect", dialect),
                Map.of(),
                table.notes().all(Notes.Kind.UNIT),
                table.notes().all(Notes.Kind.MISSING_MARKERS));
    }

    /** The kind of database that the rows came from, if any. */
    public @Nullable String dialect() {
        return (String) facts.get("dialect");
    }
}
