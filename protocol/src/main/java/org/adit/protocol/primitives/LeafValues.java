package org.adit.protocol.primitives;

import java.util.function.IntFunction;
import org.adit.protocol.Value;

/**
 * The values of one {@link LeafBin} with their classes: an entry for each pair that occurs, in ascending order of value.
 * Values are decoded on demand. Immutable.
 */
public final class LeafValues {
    private final int[] ends;
    private final int[] labels;
    private final int[] counts;
    private final long[][] added;
    private final IntFunction<Value> values;

    /** Takes the arrays over. The entries of value {@code v} end before {@code ends[v]}. */
    public LeafValues(int[] ends, int[] labels, int[] counts, IntFunction<Value> values) {
        this(ends, labels, counts, new long[0][], values);
    }

    /** The same with added lanes, each of which has an amount for every entry. */
    public LeafValues(int[] ends, int[] labels, int[] counts, long[][] added, IntFunction<Value> values) {
        this.added = added;
        this.ends = ends;
        this.labels = labels;
        this.counts = counts;
        this.values = values;
    }

    /** The number of values. */
    public int size() {
        return ends.length;
    }

    public Value value(int index) {
        return values.apply(index);
    }

    /** The first entry of a value; for {@link #size}, the number of entries. */
    public int firstEntry(int index) {
        return index == 0 ? 0 : ends[index - 1];
    }

    public int label(int entry) {
        return labels[entry];
    }

    public long count(int entry) {
        return counts[entry];
    }

    /** The number of lanes, that of the rows included. */
    public int lanes() {
        return added.length + 1;
    }

    public long amount(int lane, int entry) {
        return lane == 0 ? counts[entry] : added[lane - 1][entry];
    }
}
