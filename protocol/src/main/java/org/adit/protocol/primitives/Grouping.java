package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * One combination of the axes of a {@link CellScan}, and how to count its cells.
 *
 * @param axes positions among the scan's axes
 * @param after for {@link Method#SORT}: the groups of the last cell that is not wanted, or empty to start at the first
 * @param limit for {@link Method#SORT}: the most cells to answer with
 */
public record Grouping(List<Integer> axes, Method method, List<Integer> after, int limit) {
    /** Where cells are kept during a scan. All give the same cells. */
    public enum Method {
        /** A counter for every possible cell. */
        ARRAY,
        /** A hash map of the cells that occur. */
        HASH,
        /** A buffer that is sorted and merged when it is full, and then keeps only the lowest cells. */
        SORT
    }

    public Grouping {
        axes = List.copyOf(axes);
        after = List.copyOf(after);
        if (limit < 1 || !(after.isEmpty() || after.size() == axes.size())) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "a grouping needs a limit from 1, and a group for each axis or none");
        }
    }

    /** Asks for all cells. */
    public static Grouping of(List<Integer> axes, Method method) {
        return new Grouping(axes, method, List.of(), Integer.MAX_VALUE);
    }
}
