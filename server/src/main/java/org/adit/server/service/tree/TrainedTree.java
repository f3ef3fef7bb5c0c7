package org.adit.server.service.tree;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.wire.Fields;
import org.adit.server.mining.tree.SeenValues;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.source.Source;
import org.adit.server.storage.Notes;
import org.jspecify.annotations.Nullable;

/**
 * A tree with what it knows of its training rows, by which new rows are made to mean the same.
 *
 * @param units of the columns of numbers that it tests
 * @param dialect of the database that the rows came from
 */
record TrainedTree(
        Tree tree,
        Map<String, String> units,
        SeenValues seen,
        @Nullable String dialect) {
    static TrainedTree of(Tree tree, Source.Opened table, Cover rows) {
        return new TrainedTree(
                tree,
                table.unitsOf(tree.columns()),
                SeenValues.of(tree, table.data(), rows),
                table.detected().dialect());
    }

    static TrainedTree of(Tree tree, Notes notes) {
        Map<String, List<Value>> seen = new HashMap<>();
        notes.all(Notes.Kind.KNOWN_VALUES)
                .forEach((column, values) -> seen.put(
                        column,
                        ((List<?>) requireNonNull(Fields.parseTyped(values)))
                                .stream()
                                        .map(value -> Value.of(String.valueOf(value)))
                                        .toList()));
        return new TrainedTree(
                tree,
                notes.all(Notes.Kind.UNIT),
                new SeenValues(seen),
                notes.all(Notes.Kind.DIALECT).get(""));
    }

    Notes notes() {
        Map<String, String> values = new HashMap<>();
        seen.byColumn().forEach((column, known) -> values.put(column, Fields.typed(known)));
        return Notes.NONE
                .with(Notes.Kind.UNIT, units)
                .with(Notes.Kind.KNOWN_VALUES, values)
                .with(Notes.Kind.DIALECT, dialect == null ? Map.of() : Map.of("", dialect));
    }
}
