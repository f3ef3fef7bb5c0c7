package org.adit.server.mining.patterns.baskets;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/**
 * Applies {@link Constraints} and a taxonomy to sets of numbered items. A set is passed as an array and a length. Two
 * items are <em>related</em> if one is an ancestor of the other. Any thread may call.
 */
public final class SetFilter {
    private final Constraints constraints;
    private final BitSet excluded = new BitSet();
    private final BitSet withRelatives = new BitSet();
    private final int[][] ancestors;
    private final int[] required;
    private final long[] values;
    private final boolean boundsValues;

    /** The most that further items could lower a sum by. */
    private final long sumOfNegatives;

    public SetFilter(Constraints constraints, Taxonomy taxonomy, List<String> names) {
        this.constraints = constraints;
        this.boundsValues = constraints.boundsValues();
        this.ancestors = taxonomy.ancestors(names);
        this.required = constraints.required().stream()
                .distinct()
                .mapToInt(names::indexOf)
                .toArray();
        this.values = names.stream()
                .mapToLong(name -> constraints.values().getOrDefault(name, 0L))
                .toArray();
        this.sumOfNegatives = constraints.values().values().stream()
                .mapToLong(value -> Math.min(0, value))
                .reduce(0, Math::addExact);
        Predicate<String> isExcluded = Constraints.matcher(constraints.excluded());
        for (int item = 0; item < names.size(); item++) {
            excluded.set(
                    item,
                    isExcluded.test(names.get(item))
                            || (boundsValues && !constraints.values().containsKey(names.get(item))));
            for (int ancestor : ancestors[item]) {
                withRelatives.set(item);
                withRelatives.set(ancestor);
            }
        }
    }

    private SetFilter(SetFilter other, Constraints constraints) {
        this.constraints = constraints;
        this.boundsValues = other.boundsValues;
        this.ancestors = other.ancestors;
        this.required = other.required;
        this.values = other.values;
        this.sumOfNegatives = other.sumOfNegatives;
        this.excluded.or(other.excluded);
        this.withRelatives.or(other.withRelatives);
    }

    /** The same filter with another greatest length. */
    public SetFilter upTo(int length) {
        return new SetFilter(this, constraints.withMaxLength(length));
    }

    public int[] ancestorsOf(int item) {
        return ancestors[item];
    }

    /** Also leaves out these items. To be called before any search. */
    public SetFilter exclude(BitSet items) {
        excluded.or(items);
        return this;
    }

    public Constraints constraints() {
        return constraints;
    }

    public BitSet excluded() {
        return (BitSet) excluded.clone();
    }

    public int minLength() {
        return constraints.minLength();
    }

    public int maxLength() {
        return constraints.maxLength();
    }

    public boolean boundsValues() {
        return boundsValues;
    }

    /** Whether a set can be refused for its combination of items, and not only for its length or for a single item. */
    public boolean constrainsCombinations() {
        return boundsValues || !withRelatives.isEmpty();
    }

    /** Whether every subset of an accepted set is accepted too, if it is long enough. */
    public boolean acceptsSubsets() {
        return required.length == 0 && !boundsValues;
    }

    /** The numbers of the required items, with -1 for one that no basket has. */
    public int[] required() {
        return required;
    }

    public boolean isExcluded(int item) {
        return excluded.get(item);
    }

    public boolean hasRelatives(int item) {
        return withRelatives.get(item);
    }

    /** Whether one is an ancestor of the other. */
    public boolean areRelated(int a, int b) {
        return Arrays.binarySearch(ancestors[a], b) >= 0 || Arrays.binarySearch(ancestors[b], a) >= 0;
    }

    /** Whether an item is related to one in a range of an array. */
    public boolean isRelatedToAny(int item, int[] items, int from, int to) {
        for (int at = from; at < to && hasRelatives(item); at++) {
            if (areRelated(item, items[at])) {
                return true;
            }
        }
        return false;
    }

    /** False if the upper bounds rule out this set and every superset. */
    public boolean admits(int[] set, int length) {
        if (length > maxLength() || !boundsValues) {
            return length <= maxLength();
        }
        return sumOfPositives(set, 0, length) + sumOfNegatives
                        <= constraints.sum().high()
                && highest(set, 0, length) <= constraints.highest().high();
    }

    /** False if the lower bounds rule out this set even with all of some more items. */
    public boolean mayReach(int[] set, int length, int[] more, int from, int to) {
        return !boundsValues
                || (sumOfPositives(set, 0, length) + sumOfPositives(more, from, to)
                                >= constraints.sum().low()
                        && Math.max(highest(set, 0, length), highest(more, from, to))
                                >= constraints.highest().low());
    }

    /** Whether a set meets the bounds on its length and its values. */
    public boolean accepts(int[] set, int length) {
        return length >= minLength()
                && length <= maxLength()
                && (!boundsValues
                        || (constraints
                                        .sum()
                                        .holds(Arrays.stream(set, 0, length)
                                                .mapToLong(item -> values[item])
                                                .reduce(0, Math::addExact))
                                && constraints.highest().holds(highest(set, 0, length))));
    }

    public boolean hasRequired(int[] set, int length) {
        for (int item : required) {
            if (Arrays.stream(set, 0, length).noneMatch(member -> member == item)) {
                return false;
            }
        }
        return true;
    }

    private long sumOfPositives(int[] items, int from, int to) {
        long sum = 0;
        for (int at = from; at < to; at++) {
            sum = Math.min(Long.MAX_VALUE / 4, sum + Math.max(0, values[items[at]]));
        }
        return sum;
    }

    private long highest(int[] items, int from, int to) {
        long highest = Long.MIN_VALUE;
        for (int at = from; at < to; at++) {
            highest = Math.max(highest, values[items[at]]);
        }
        return highest;
    }
}
