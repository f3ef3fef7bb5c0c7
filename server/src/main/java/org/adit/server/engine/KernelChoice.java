package org.adit.server.engine;

import java.util.List;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;

/**
 * Which kernel counts one column of one block. The costs are nanoseconds from the kernel benchmarks; only their
 * ratios matter, and a wrong choice costs only time.
 */
final class KernelChoice {
    private static final double GATHERED_ROW = 0.6;
    private static final double BITMAP = 330;
    private static final double LISTED_ROW = 0.7;

    private KernelChoice() {}

    /** Popcount costs the same for any cover, so it wins for few values and dense covers. */
    static boolean prefersPopcount(StoredColumn column, Block block, int coveredRows) {
        if (!column.hasTidBitmaps()) {
            return false;
        }
        double gather = coveredRows * GATHERED_ROW;
        if (gather < BITMAP * (column.layout().size() - 2)) {
            return false;
        }
        double popcount = 0;
        double dearest = 0;
        for (TidBitmap value : column.tidBitmaps()) {
            double cost = cost(value, block);
            popcount += cost;
            dearest = Math.max(dearest, cost);
        }
        return popcount - dearest < gather;
    }

    /** The value whose count is best left to subtraction. */
    static int dearestValue(List<TidBitmap> values, Block block) {
        int dearest = 0;
        for (int code = 1; code < values.size(); code++) {
            if (cost(values.get(code), block) > cost(values.get(dearest), block)) {
                dearest = code;
            }
        }
        return dearest;
    }

    private static double cost(TidBitmap value, Block block) {
        int rows = value.rows(block.number());
        return rows == 0 ? 0 : BITMAP + (value.isList(block.number()) ? rows * LISTED_ROW : 0);
    }

    /** The dense scan is a little faster for each row, but reads the uncovered rows too. */
    static boolean prefersDenseScan(Block block, int coveredRows) {
        return coveredRows > 0.9 * block.rows();
    }
}
