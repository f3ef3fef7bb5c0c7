package org.adit.server.engine.cells;

import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Grouping;
import org.jspecify.annotations.Nullable;

/** The cells of one combination of axes while they are counted. One thread uses an instance at a time. */
interface CellTable {
    /** Rows whose keys are computed at a time, so that they stay in the nearest cache. */
    int CHUNK_ROWS = 1024;

    void count(DecodedRows decoded);

    /** Ends the counting, and returns the cells that have rows in ascending order. */
    CellCursor cells();

    /** The sizes and lowest groups are those of the grouping's own axes, and {@code maxCells} is the most that its rows can fill. */
    static CellTable of(
            Grouping grouping,
            int[] sizes,
            int[] lowestGroups,
            long maxCells,
            @Nullable SummaryLayout summaries,
            int addedLanes) {
        int[] axes = grouping.axes().stream().mapToInt(axis -> axis).toArray();
        return switch (grouping.method()) {
            case ARRAY -> new ArrayCellTable(axes, sizes, lowestGroups, summaries, addedLanes);
            case HASH -> new HashCellTable(new CellList(new CellKeys(axes, sizes), summaries, addedLanes));
            case SORT ->
                new SortCellTable(new CellList(new CellKeys(axes, sizes), summaries, addedLanes), grouping, maxCells);
        };
    }
}
