package org.adit.protocol.primitives;

import java.math.BigDecimal;
import java.util.Objects;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Walks once through the cells of a {@link Grouping} that hold a row, in ascending order of their groups. */
public interface CellCursor {
    /** Moves to the next cell, the first included, and says whether there is one. */
    boolean next();

    /**
     * Moves to the next run of cells, and returns its length, or 0 at the end. This is a faster way to read many counts, and
     * cannot be mixed with {@link #next}.
     *
     * <p>The cells of a run differ only on the last axis, where their groups follow each other. Some or all may be empty.
     * {@link #group} gives the groups of the first, and {@link #countInRun} the counts.
     */
    default int nextRun() {
        return next() ? 1 : 0;
    }

    /** The count of a cell of the run. The first has the offset 0. */
    default long countInRun(int offset) {
        return count();
    }

    /** The cell's group on the grouping's axis at this position. */
    int group(int position);

    long count();

    /** The cell's amount in one of the {@link Lanes} that were asked for. Lane 0 is its count. */
    default long amount(int lane) {
        Objects.checkIndex(lane, 1);
        return count();
    }

    /** Null without a measure, and where none of the cell's rows has a value of it. */
    @Nullable
    Summary summary();

    /**
     * The values of the measure in one cell.
     *
     * @param sum exact for integers; fractions are first rounded to 28 digits of the column's largest
     */
    record Summary(long count, BigDecimal sum, Value.Numeric min, Value.Numeric max) {}
}
