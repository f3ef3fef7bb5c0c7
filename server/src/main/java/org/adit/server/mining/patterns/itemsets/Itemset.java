package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.List;

/** Some items, ascending, and the number of baskets that hold them all. */
public final class Itemset implements Comparable<Itemset> {
    private final int[] items;
    private final int count;

    public Itemset(int[] items, int length, int count) {
        this.items = Arrays.copyOf(items, length);
        this.count = count;
    }

    public int length() {
        return items.length;
    }

    int[] items() {
        return items;
    }

    public int count() {
        return count;
    }

    public List<String> names(List<String> all) {
        return Arrays.stream(items).mapToObj(all::get).toList();
    }

    /** The most frequent first, then the shortest, and then by their items. */
    @Override
    public int compareTo(Itemset other) {
        return count != other.count
                ? Integer.compare(other.count, count)
                : items.length != other.items.length
                        ? items.length - other.items.length
                        : Arrays.compare(items, other.items);
    }
}
