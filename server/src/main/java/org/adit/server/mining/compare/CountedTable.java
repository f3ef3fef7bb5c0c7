package org.adit.server.mining.compare;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CellFigures;
import org.adit.server.mining.Figures;

/** Recognises a table with one row for each kind of thing and period. Its other numbers are measured as the target is, and may be results too. */
public final class CountedTable {
    /** At least this share of the kinds must be there on both sides. */
    private static final double PAIRED = 0.7;

    private CountedTable() {}

    /** {@code periods} are the columns that tell the sides apart. */
    public static List<Attribute> measuresAmong(List<Attribute> attributes, List<Attribute> periods, TwoSides sides) {
        Primitives table = sides.metric().observations().table();
        Cover all = sides.metric().rowsOf(Cover.ALL);
        long rows = table.count(List.of(all))[0];
        List<Axis> kinds = CellFigures.axesAmong(attributes, rows);
        List<Attribute> measures = attributes.stream()
                .filter(attribute -> attribute.column().type() == ColumnType.NUMBER
                        && kinds.stream().noneMatch(axis -> axis.column().equals(attribute.name())))
                .toList();
        if (measures.isEmpty() || kinds.isEmpty() || rows > PairedCells.MAX_CELLS) {
            return List.of();
        }
        List<Axis> keys = Stream.concat(kinds.stream(), CellFigures.axesAmong(periods, rows).stream())
                .toList();
        List<Map<List<Integer>, Figures>> bySide = Stream.of(sides.first(), sides.second())
                .<Map<List<Integer>, Figures>>map(side -> CellFigures.of(table, all.semijoin(side), keys, Lanes.ROWS))
                .toList();
        if (bySide.stream().flatMap(cells -> cells.values().stream()).anyMatch(cell -> cell.rows() > 1)) {
            return List.of();
        }
        List<Set<List<Integer>>> present = bySide.stream()
                .map(cells -> cells.keySet().stream()
                        .map(key -> key.subList(0, kinds.size()))
                        .collect(Collectors.toSet()))
                .toList();
        return present.getLast().stream().filter(present.getFirst()::contains).count()
                        >= PAIRED * present.getLast().size()
                ? measures
                : List.of();
    }
}
