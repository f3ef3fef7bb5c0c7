package org.adit.server.engine;

import java.util.List;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;

/**
 * Which kernel counts one column of one block. The costs are nanoseconds from the kernel benchmarks; only their
 * ratios matter, and a wrong choice costs only time.
 */
final class KernelChoice {
    private static final double SCANNED_ROW = 0.5;
    private static final double READ_BITMAP = 300;
    private static final double LISTED_ROW = 1;
    private static final double COUNT_BITMAP = 80;

    private KernelChoice() {}

    /** Popcount costs the same for any cover, so it wins for few values and dense covers. */
    static boolean prefersPopcount(StoredColumn column, Block block, int coveredRows, int masks) {
        double scan = coveredRows * SCANNED_ROW;
        if (!column.hasTidBitmaps() || scan < (column.layout().size() - 2) * (READ_BITMAP + masks * COUNT_BITMAP)) {
            return false;
        }
        List<TidBitmap> values = column.tidBitmaps();
        double popcount = -cost(values.get(dearestValue(values, block)), block, masks);
        for (TidBitmap value : values) {
            popcount += cost(value, block, masks);
        }
        return popcount < scan;
    }

    /** The value whose count is best left to subtraction. */
    static int dearestValue(List<TidBitmap> values, Block block) {
        int dearest = 0;
        for (int code = 1; code < values.size(); code++) {
            if (cost(values.get(code), block, 1) > cost(values.get(dearest), block, 1)) {
                dearest = code;
            }
        }
        return dearest;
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
