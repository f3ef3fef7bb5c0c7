package org.adit.server.engine.histogram;

import java.util.Arrays;
import java.util.List;
import org.adit.server.engine.table.Block;
import org.adit.server.kernel.CountTable;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the kernel that counts one column of one block, from a simple model of each kernel's cost.
 *
 * <p>The costs are nanoseconds from the kernel benchmarks. Only their ratios matter, and a wrong choice costs only
 * time.
 */
final class KernelChoice {
    private static final double SCANNED_ROW = 0.5;
    private static final double READ_BITMAP = 300;
    private static final double LISTED_ROW = 1;
    /** Lies between the cost with AVX-512 and the cost with AVX2. */
    private static final double COUNT_BITMAP = 180;

    private KernelChoice() {}

    /**
     * Marks the columns that are to be counted by popcount. Scanning two columns of a quartet takes as long as scanning
     * all four, so if two must be scanned, all four are. Null stands for a pack of several columns.
     */
    static void choose(
            List<@Nullable StoredColumn> columns, Block block, int coveredRows, int masks, boolean[] byPopcount) {
        for (int column = 0, scanned = 0; column < columns.size(); column++) {
            StoredColumn stored = columns.get(column);
            byPopcount[column] = stored != null && prefersPopcount(stored, block, coveredRows, masks);
            scanned += byPopcount[column] ? 0 : 1;
            if ((column + 1) % CountTable.QUARTET == 0) {
                if (scanned >= 2) {
                    Arrays.fill(byPopcount, column + 1 - CountTable.QUARTET, column + 1, false);
                }
                scanned = 0;
            }
        }
    }

    /** Popcount costs the same for any cover, so it wins for few values and dense covers. */
    private static boolean prefersPopcount(StoredColumn column, Block block, int coveredRows, int masks) {
        double scan = coveredRows * SCANNED_ROW;
        if (!column.hasTidBitmaps() || scan < (column.layout().size() - 2) * (READ_BITMAP + masks * COUNT_BITMAP)) {
            return false;
        }
        List<TidBitmap> values = column.tidBitmaps();
        double popcount = -cost(values.get(costliestValue(values, block)), block, masks);
        for (TidBitmap value : values) {
            popcount += cost(value, block, masks);
        }
        return popcount < scan;
    }

    /** The value whose bitmap costs most to read. Its count is better found by subtracting those of the others. */
    static int costliestValue(List<TidBitmap> values, Block block) {
        int costliest = 0;
        for (int code = 1; code < values.size(); code++) {
            if (cost(values.get(code), block, 1) > cost(values.get(costliest), block, 1)) {
                costliest = code;
            }
        }
        return costliest;
    }

    private static double cost(TidBitmap value, Block block, int masks) {
        int rows = value.rows(block.number());
        return rows == 0
                ? 0
                : READ_BITMAP + masks * COUNT_BITMAP + (value.isList(block.number()) ? rows * LISTED_ROW : 0);
    }

    /** The dense scan needs no list of rows, but counts the uncovered ones too. */
    static boolean prefersDenseScan(Block block, int coveredRows) {
        return coveredRows > 0.8 * block.rows();
    }
}
