package org.adit.server.engine.cells;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets a thread's next {@link ArrayCellTable} use the array of its last one, which is still in the core's cache. */
final class CounterPool {
    private static final int MAX_KEPT_CELLS = 1 << 18;
    private static final ThreadLocal<int @Nullable []> SPARE = new ThreadLocal<>();

    private CounterPool() {}

    static int[] zeroed(int cells) {
        int[] spare = SPARE.get();
        if (spare == null || spare.length != cells) {
            return new int[cells];
        }
        SPARE.remove();
        Arrays.fill(spare, 0);
        return spare;
    }

    static void recycle(int[] counts) {
        if (counts.length <= MAX_KEPT_CELLS) {
            SPARE.set(counts);
        }
    }
}
