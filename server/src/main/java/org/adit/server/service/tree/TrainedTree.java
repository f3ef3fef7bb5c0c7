package org.adit.server.service.tree;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.wire.Fields;
import org.adit.server.formula.FormulaParser;
import org.adit.server.mining.sql.Dialect;
import org.adit.server.mining.tree.SeenValues;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeSql;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.source.EarlierRows;
import org.adit.server.service.source.Source;
import org.adit.server.storage.Notes;
import org.jspecify.annotations.Nullable;

/**
 * A tree with what it knows of its training rows, by which new rows are made to mean the same.
 *
 * @param earlier how the columns that it tests were read
 * @param derived the computed columns that it needs
 * @param dialect of the database that the rows came from
 */
record TrainedTree(
        Tree tree,
        EarlierRows earlier,
        SeenValues seen,
        List<DerivedColumn> derived,
        @Nullable String dialect) {
    static TrainedTree of(Tree tree, Source.Opened table, SeenValues seen) {
        List<DerivedColumn> derived = DerivedColumn.of(tree.types().keySet(), table.data());

        return new TrainedTree(
                tree,
                EarlierRows.of(table, tree.columns()),
                seen,
                derived,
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
                new EarlierRows(notes),
                new SeenValues(seen),
                DerivedColumn.in(notes),
                notes.all(Notes.Kind.DIALECT).get(""));
    }

    Notes notes() {
        Map<String, String> values = new HashMap<>();
        seen.byColumn().forEach((column, known) -> values.put(column, Fields.typed(known)));

        return earlier.notes()
                .with(Notes.Kind.KNOWN_VALUES, values)
                .with(Notes.Kind.DERIVED, DerivedColumn.asNote(derived))
                .with(Notes.Kind.DIALECT, dialect == null ? Map.of() : Map.of("", dialect));
    }

    /** The types of some of the tree's columns. */
    Map<String, ColumnType> typesFor(Collection<String> columns) {
        return columns.stream()
                .collect(Collectors.toMap(
                        column -> column, column -> requireNonNull(tree.types().get(column))));
    }

    /** The computed columns that its splits test. */
    List<DerivedColumn> derivedForSplits() {
        return DerivedColumn.neededBy(tree.columns(), derived);
    }

    String sql(Dialect written) {
        Map<String, ColumnType> types = new TreeMap<>();
        derived.forEach(definition -> types.putAll(definition.inputs()));
        types.putAll(tree.types());
        // New rows may have missing values in any column.
        TableInfo table = new TableInfo(
                "",
                "",
                0,
                types.entrySet().stream()
                        .map(column -> new ColumnInfo(column.getKey(), column.getValue(), 0, 1))
                        .toList());
        return TreeSql.of(
                tree,
                written,
                table,
                derivedForSplits().stream()
                        .collect(Collectors.toMap(
                                DerivedColumn::name, definition -> FormulaParser.parse(definition.formula(), table))));
    }
}
