package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.List;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;

/** Counts itemsets that are given, whether or not they are frequent. */
public final class SetCounts {
    private SetCounts() {}

    /** The items of each set are ascending. */
    public static int[] of(List<int[]> sets, Baskets baskets, MiningContext context) {
        SetTable table = new SetTable(baskets.size(), sets.size());
        int[] numbers =
                sets.stream().mapToInt(set -> table.add(set, set.length, -1)).toArray();
        HeldItemsets.countMissing(table, new TidLists(baskets), context);
        return Arrays.stream(numbers).map(table::count).toArray();
    }
}
