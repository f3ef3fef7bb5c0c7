package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.Baskets;

/**
 * A projected database: the baskets that hold some itemset, cut down to the items that still matter, with a tid-list
 * for each candidate. The items are renumbered from 0, the guards first. Immutable.
 */
final class Projection {
    /** A negative number, and then each basket: its items ascending, and its weight negated. */
    final int[] baskets;

    /** How many places of that array they take. */
    final int size;

    final int guards;

    /** The item that each number stands for, and the weight of the baskets that hold it. */
    final int[] items;

    final int[] counts;

    /** The tid-lists, one after the other. A basket is named by the position of its weight in {@code baskets}. */
    final int[] tids;

    final int[] tidStarts;

    /** Takes over the arrays. */
    Projection(int[] baskets, int size, int guards, int[] items, int[] counts) {
        this.baskets = baskets;
        this.size = size;
        this.guards = guards;
        this.items = items;
        this.counts = counts;
        tidStarts = new int[items.length + 1];
        for (int at = 1; at < size; at++) {
            if (baskets[at] >= guards) {
                tidStarts[baskets[at]]++;
            }
        }
        for (int item = 1; item <= items.length; item++) {
            tidStarts[item] += tidStarts[item - 1];
        }
        tids = new int[tidStarts[items.length]];
        for (int at = size - 1, end = at; at > 0; at--) {
            int item = baskets[at];
            if (item < 0) {
                end = at;
            } else if (item >= guards) {
                tids[--tidStarts[item]] = end;
            }
        }
    }

    /** All baskets, with these items in this order. One with less than two holds no pair, and is left out. */
    static Projection of(Baskets source, int[] items, int[] counts) {
        int[] numbers = new int[source.names().size()];
        Arrays.fill(numbers, -1);
        long capacity = source.size() + 2L;
        for (int number = 0; number < items.length; number++) {
            numbers[items[number]] = number;
            capacity += counts[number];
        }
        int[] starts = source.starts();
        int[] entries = source.items();
        int[] baskets = new int[Baskets.requireRoom(capacity)];
        long[] marks = new long[Math.ceilDiv(items.length, Long.SIZE)];
        baskets[0] = -1;
        int size = 1;
        for (int basket = 0; basket < source.size(); basket++) {
            int end = size;
            for (int at = starts[basket]; at < starts[basket + 1]; at++) {
                int number = numbers[entries[at]];
                baskets[end] = number;
                end += ~number >>> 31;
            }
            if (end - size > 1) {
                sort(baskets, size, end, marks);
                baskets[end] = -1;
                size = end + 1;
            }
        }
        return new Projection(baskets, size, 0, items, counts);
    }

    /** Sorts distinct numbers, by way of a bitmap if that is short enough to scan. */
    private static void sort(int[] numbers, int from, int to, long[] marks) {
        if (marks.length > 4 * (to - from)) {
            Arrays.sort(numbers, from, to);
            return;
        }
        for (int at = from; at < to; at++) {
            marks[numbers[at] >>> 6] |= 1L << numbers[at];
        }
        for (int word = 0, at = from; at < to; word++) {
            for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
                numbers[at++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
            marks[word] = 0;
        }
    }
}
