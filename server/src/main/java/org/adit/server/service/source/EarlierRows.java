package org.adit.server.service.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.server.formula.Formulas;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.cell.Units;
import org.adit.server.storage.Notes;

/** How the rows that a tree or rules came from were read, so that new rows can be made to mean the same. */
public record EarlierRows(Notes notes) {
    public static final EarlierRows NONE = new EarlierRows(Notes.NONE);

    /** The units and the markers of these columns and of their inputs. A column of numbers without a unit has an empty one. */
    public static EarlierRows of(Source.Opened table, Collection<String> columns) {
        Map<String, String> units = new HashMap<>();
        Map<String, String> markers = new HashMap<>();
        for (ColumnInfo column : inputsOf(table, columns)) {
            if (column.type() == ColumnType.NUMBER) {
                units.put(column.name(), table.detected().units().getOrDefault(column.name(), ""));
            }
            markers.compute(
                    column.name(), (name, none) -> table.detected().markers().get(name));
        }
        return new EarlierRows(Notes.NONE.with(Notes.Kind.UNIT, units).with(Notes.Kind.MISSING_MARKERS, markers));
    }

    /**
     * The same for rules, which know no types of their own. Columns of yes and no are not held to text, as new rows may
     * spell those in another way.
     */
    public static EarlierRows withText(Source.Opened table, Collection<String> columns) {
        Map<String, String> texts = new HashMap<>();
        for (ColumnInfo column : inputsOf(table, columns)) {
            if (column.type() == ColumnType.TEXT && !isYesOrNo(table, column)) {
                texts.put(column.name(), "");
            }
        }
        return new EarlierRows(of(table, columns).notes.with(Notes.Kind.TEXT, texts));
    }

    private static List<ColumnInfo> inputsOf(Source.Opened table, Collection<String> columns) {
        return Formulas.inputsOf(columns, table.data()).stream()
                .flatMap(name -> table.data().table().findColumn(name).stream())
                .toList();
    }

    private static boolean isYesOrNo(Source.Opened table, ColumnInfo column) {
        return column.distinct() <= 2
                && table.data().bins(List.of(column.name())).getFirst().ranges().stream()
                        .allMatch(range ->
                                Spelling.truthOf(range.low().toString()).isPresent());
    }

    /** Has a file's columns read as the earlier ones were. */
    List<ColumnPlan> applyTo(List<ColumnPlan> plans) {
        return plans.stream()
                .map(plan -> noted(Notes.Kind.TEXT, plan.name()).isPresent() ? plan.ofType(ColumnType.TEXT) : plan)
                .map(plan -> plan.inUnit(noted(Notes.Kind.UNIT, plan.name()).orElse(null))
                        .withMarkers(
                                noted(Notes.Kind.MISSING_MARKERS, plan.name()).orElse("")))
                .toList();
    }

    /** A stored table has been read already, so it can only be refused or warned of. */
    void checkStored(Source.Opened table, String label, Consumer<String> warn) {
        for (ColumnInfo column : table.data().table().columns()) {
            String name = column.name();
            noted(Notes.Kind.UNIT, name)
                    .ifPresent(known ->
                            checkUnit(name, known, table.detected().units().getOrDefault(name, ""), label, warn));
            if (column.type() != ColumnType.TEXT && noted(Notes.Kind.TEXT, name).isPresent()) {
                warn.accept(name + " holds " + column.type().plural() + " in " + label
                        + ", but was text before, so different codes may match; load the table with --type " + name
                        + "=text");
            }
        }
    }

    private static void checkUnit(String column, String known, String found, String label, Consumer<String> warn) {
        Consumer<String> refuse = problem -> {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    column + " of " + label + " " + problem + "; convert its numbers, or give the table's file");
        };
        if (Units.conversion(known, found, problem -> warn.accept(column + " " + problem), refuse) != 0) {
            refuse.accept("is in " + found + ", but was in " + known + " before");
        }
    }

    private Optional<String> noted(Notes.Kind kind, String column) {
        Map<String, String> byColumn = notes.all(kind);
        return Spelling.match(column, byColumn.keySet()).map(byColumn::get);
    }
}
