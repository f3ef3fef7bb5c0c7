package org.adit.server.engine.rows;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Partition;
import org.jspecify.annotations.Nullable;

/**
 * Reads single rows of a table, where {@code Primitives} only counts them. A table on this machine has one, and a table
 * on a cluster has none. Rows always come in the table's order.
 */
public interface RowSource {
    /** The rows of a cover after the skipped ones: each one's number in the table, and then its values. */
    Iterable<List<@Nullable Object>> read(Cover cover, List<String> columns, long skipped);

    /** For each row of a cover, 1 or 0 for whether it is in each of the others. */
    Iterable<List<@Nullable Object>> memberships(Cover cover, List<Cover> others);

    /** The leaf of each row of a partition. Its classes play no part. */
    Iterable<Integer> leaves(Partition partition);

    /** Every row, for a miner that reads whole columns itself. */
    RowSelection allRows();
}
