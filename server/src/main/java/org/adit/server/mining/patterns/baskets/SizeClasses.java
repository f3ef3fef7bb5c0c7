package org.adit.server.mining.patterns.baskets;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Groups baskets by their number of items. Small sizes have a class each, and larger ones share theirs within a quarter. */
public final class SizeClasses {
    public static final int COUNT = 32;

    /** The least size of each class, and of one more. Larger baskets count in the last class. */
    private static final int[] STARTS = IntStream.iterate(0, size -> size + Math.max(1, size / 4))
            .limit(COUNT + 1)
            .toArray();

    private SizeClasses() {}

    public static double typicalSize(int sizeClass) {
        return (STARTS[sizeClass] + STARTS[sizeClass + 1] - 1) / 2.0;
    }

    /**
     * {@link #COUNT} numbers of baskets, one for each class: first of all baskets, and then of those with each wanted item.
     *
     * @param uncounted the items that do not add to a basket's size
     */
    public static int[] count(Baskets baskets, BitSet uncounted, BitSet wanted) {
        int[] offsets = new int[baskets.names().size()];
        int length = COUNT;
        for (int item = wanted.nextSetBit(0); item >= 0; item = wanted.nextSetBit(item + 1)) {
            offsets[item] = length;
            length += COUNT;
        }
        int[] counts = new int[length];
        int[] starts = baskets.starts();
        int[] items = baskets.items();
        for (int basket = 0; basket < baskets.size(); basket++) {
            int size = starts[basket + 1] - starts[basket];
            for (int at = starts[basket]; at < starts[basket + 1] && !uncounted.isEmpty(); at++) {
                size -= uncounted.get(items[at]) ? 1 : 0;
            }
            int found = Arrays.binarySearch(STARTS, 0, COUNT, size);
            int sizeClass = found >= 0 ? found : -found - 2;
            counts[sizeClass]++;
            for (int at = starts[basket]; at < starts[basket + 1]; at++) {
                if (offsets[items[at]] > 0) {
                    counts[offsets[items[at]] + sizeClass]++;
                }
            }
        }
        return counts;
    }
}
