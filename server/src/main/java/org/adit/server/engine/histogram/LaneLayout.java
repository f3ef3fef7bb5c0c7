package org.adit.server.engine.histogram;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.primitives.Lanes;

/**
 * How a histogram scan counts each added lane. A lane that counts rows takes a bit of the signature, which costs nothing
 * for each column. Any other lane is summed row by row. So are counting lanes after the first few, because each bit
 * doubles the tables and leaves room for one cover fewer.
 */
final class LaneLayout {
    private static final int MAX_CONDITION_BITS = 3;

    /** The lanes with a bit of the signature, from the lowest bit. */
    private final List<Integer> conditions = new ArrayList<>();

    private final List<Integer> summed = new ArrayList<>();

    LaneLayout(Lanes lanes) {
        for (int lane = 1; lane < lanes.size(); lane++) {
            (lanes.get(lane).isCount() && conditions.size() < MAX_CONDITION_BITS ? conditions : summed).add(lane);
        }
    }

    List<Integer> conditions() {
        return conditions;
    }

    List<Integer> summed() {
        return summed;
    }

    int lanes() {
        return 1 + conditions.size() + summed.size();
    }

    /** The number of different signatures in a scan of this many deltas. */
    int signatures(int deltas) {
        return 1 << (conditions.size() + deltas);
    }

    /** The bytes of a cell of a scan's table. Room for one sum is always allowed, as a margin for adding the table up. */
    int cellBytes() {
        return Integer.BYTES + Math.max(1, summed.size()) * Long.BYTES;
    }
}
