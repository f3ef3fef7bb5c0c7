package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.jspecify.annotations.Nullable;

/**
 * The rows, axes and measure that several {@link Grouping}s share.
 *
 * @param measure a column of finite numbers to summarise in each cell, or null
 */
public record CellScan(
        Cover rows, List<Axis> axes, @Nullable String measure) {
    private static final int MEASURE_BYTES = 5 * Long.BYTES;

    public CellScan {
        axes = List.copyOf(axes);
    }

    public CellScan within(Condition condition) {
        return new CellScan(rows.and(condition), axes, measure);
    }

    /** The cells that a combination of axes has room for. */
    public double possibleCells(List<Integer> combination) {
        double cells = 1;
        for (int axis : combination) {
            cells *= axes.get(axis).size();
        }
        return cells;
    }

    /** At most the memory that counting a grouping over this many rows takes. */
    public double bytes(Grouping grouping, long rowCount) {
        double possible = possibleCells(grouping.axes());
        if (grouping.method() == Grouping.Method.ARRAY) {
            return 128 + possible * (Integer.BYTES + (measure == null ? 0 : MEASURE_BYTES));
        }
        return 128
                + Math.min(Math.min(possible, (double) rowCount), grouping.limit())
                        * bytesPerListedCell(grouping.axes());
    }

    /** The same with lanes. */
    public double bytes(Grouping grouping, long rowCount, Lanes lanes) {
        double cells = possibleCells(grouping.axes());
        double copies = grouping.method() == Grouping.Method.ARRAY
                ? cells
                : 4 * Math.min(Math.min(cells, (double) rowCount), grouping.limit());
        return bytes(grouping, rowCount) + copies * lanes.added().size() * Long.BYTES;
    }

    /** Room for the cell four times over: a buffer may be half empty, and is copied when it is sorted or grows. */
    public long bytesPerListedCell(List<Integer> combination) {
        long keyBits = 0;
        for (int axis : combination) {
            keyBits +=
                    Integer.SIZE - Integer.numberOfLeadingZeros(axes.get(axis).size());
        }
        return 4 * ((keyBits / Integer.SIZE + 2) * Long.BYTES + (measure == null ? 0 : MEASURE_BYTES));
    }
}
