package org.adit.server.mining.combi;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how each combination is counted, so that its cells fit the memory of one scan: in an array if its possible
 * cells are few enough, else in a hash table, and else by sorting in several passes.
 */
final class GroupingPlanner {
    /** Clearing and reading an empty counter costs about this many times less than hashing and sorting a row. */
    private static final int MAX_CELLS_PER_ROW = 16;

    private final CellScan scan;
    private final long rows;
    private final Grouping.@Nullable Method forced;
    final long bytes;

    GroupingPlanner(CellScan scan, long rows, Grouping.@Nullable Method forced, long bytes) {
        this.scan = scan;
        this.rows = rows;
        this.forced = forced;
        this.bytes = bytes;
    }

    Grouping plan(List<Integer> combination) {
        if (forced != null && forced != Grouping.Method.SORT) {
            return requireFit(Grouping.of(combination, forced));
        }
        Grouping array = Grouping.of(combination, Grouping.Method.ARRAY);
        Grouping hash = Grouping.of(combination, Grouping.Method.HASH);
        if (forced == null
                && fits(array)
                && (scan.possibleCells(combination) <= (double) MAX_CELLS_PER_ROW * rows || !fits(hash))) {
            return array;
        }
        if (fits(hash)) {
            return forced == null ? hash : Grouping.of(combination, forced);
        }
        return new Grouping(
                combination,
                Grouping.Method.SORT,
                List.of(),
                Math.clamp(bytes / scan.bytesPerListedCell(combination) - 2, 1, Integer.MAX_VALUE - 1));
    }

    double bytesOf(Grouping grouping) {
        return scan.bytes(grouping, rows);
    }

    private boolean fits(Grouping grouping) {
        return bytesOf(grouping) <= bytes;
    }

    private Grouping requireFit(Grouping grouping) {
        if (fits(grouping)) {
            return grouping;
        }
        List<String> names = grouping.axes().stream()
                .map(axis -> scan.axes().get(axis).column())
                .toList();
        throw new AditException(
                ErrorCode.LIMIT,
                String.format(
                        Locale.ROOT,
                        "--algorithm %s may need %,.0f bytes for %s, and a scan has %,d; leave the choice to Adit, or give --bins or more --memory",
                        grouping.method().name().toLowerCase(Locale.ROOT),
                        bytesOf(grouping),
                        Wording.list(names, names.size()),
                        bytes));
    }
}
