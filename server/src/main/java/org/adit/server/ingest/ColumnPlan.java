package org.adit.server.ingest;

import java.util.List;
import org.adit.protocol.ColumnType;
import org.adit.protocol.primitives.Bins;
import org.jspecify.annotations.Nullable;

/**
 * A column to write into a new segment, and what it must agree with in the table's other segments.
 *
 * @param type the type that the table's column has, or null to take it from the cells
 * @param neighbours the bins of the table's other segments
 * @param neighbourRows the rows of those segments
 * @param unit that of the earlier rows, empty if they had none, or null if there are none to agree with
 * @param markers the cells that the user named as missing in the earlier rows
 */
public record ColumnPlan(
        String name,
        @Nullable ColumnType type,
        Bins neighbours,
        long neighbourRows,
        @Nullable String unit,
        List<String> markers) {
    public ColumnPlan(String name, @Nullable ColumnType type, Bins neighbours, long neighbourRows) {
        this(name, type, neighbours, neighbourRows, null, List.of());
    }

    public ColumnPlan inUnit(@Nullable String known) {
        return new ColumnPlan(name, type, neighbours, neighbourRows, known, markers);
    }

    /** The markers are given as in a note, one on each line. */
    public ColumnPlan withMarkers(String noted) {
        return new ColumnPlan(
                name, type, neighbours, neighbourRows, unit, noted.lines().toList());
    }

    public ColumnPlan named(String other) {
        return new ColumnPlan(other, type, neighbours, neighbourRows, unit, markers);
    }

    public ColumnPlan ofType(ColumnType known) {
        return new ColumnPlan(name, known, neighbours, neighbourRows, unit, markers);
    }

    /** A column of a table that will have this segment alone. */
    public static ColumnPlan alone(String name) {
        return new ColumnPlan(name, null, new Bins(List.of()), 0);
    }

    public static List<ColumnPlan> alone(List<String> names) {
        return names.stream().map(ColumnPlan::alone).toList();
    }
}
