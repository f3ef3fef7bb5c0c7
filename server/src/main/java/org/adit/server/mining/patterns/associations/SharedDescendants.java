package org.adit.server.mining.patterns.associations;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.agrona.collections.IntArrayList;

/** Tells which categories of a taxonomy have an item in common. They go together by definition. Any thread may call. */
final class SharedDescendants {
    /** Of each ancestor, ascending. */
    private final Map<Integer, IntArrayList> descendants = new HashMap<>();

    SharedDescendants(SetFilter filter, int items) {
        for (int item = 0; item < items; item++) {
            for (int ancestor : filter.ancestorsOf(item)) {
                descendants
                        .computeIfAbsent(ancestor, absent -> new IntArrayList())
                        .addInt(item);
            }
        }
    }

    BitSet ancestors() {
        BitSet all = new BitSet();
        descendants.keySet().forEach(all::set);
        return all;
    }

    boolean areAmong(int[] items) {
        return IntStream.range(0, items.length)
                .anyMatch(one -> IntStream.range(0, one).anyMatch(other -> overlap(items[one], items[other])));
    }

    private boolean overlap(int one, int other) {
        IntArrayList ofOne = descendants.get(one);
        IntArrayList ofOther = descendants.get(other);
        if (ofOne == null || ofOther == null) {
            return false;
        }
        for (int left = 0, right = 0; left < ofOne.size() && right < ofOther.size(); ) {
            int order = Integer.compare(ofOne.getInt(left), ofOther.getInt(right));
            if (order == 0) {
                return true;
            }
            left += order < 0 ? 1 : 0;
            right += order > 0 ? 1 : 0;
        }
        return false;
    }
}
