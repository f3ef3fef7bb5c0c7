package org.adit.protocol.condition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/**
 * A set of rows, named by how it is selected: the rows that meet all of its conditions and lie in all of its
 * combinations. Building a cover reads no data; an engine evaluates it when it is counted.
 *
 * <p>The form is canonical. Conditions are sorted and a bound that a tighter one implies is dropped, so {@code a and
 * b} equals {@code b and a}, and both find the same kept results.
 */
public final class Cover implements Comparable<Cover> {
    /** Every row. */
    public static final Cover ALL = new Cover(List.of(), List.of());

    private final List<Condition> conditions;
    private final List<Combination> combinations;
    private final int hash;
    private final long terms;

    private Cover(List<Condition> conditions, List<Combination> combinations) {
        this.conditions = conditions;
        this.combinations = combinations;
        this.hash = 31 * conditions.hashCode() + combinations.hashCode();
        long count = conditions.size();
        for (Combination combination : combinations) {
            for (Cover part : combination.included()) {
                count += Math.max(1, part.terms);
            }
            for (Cover part : combination.excluded()) {
                count += Math.max(1, part.terms);
            }
        }
        this.terms = count;
    }

    /** The rows that meet a condition: a value, a range or a set. */
    public static Cover select(Condition condition) {
        return new Cover(List.of(condition), List.of());
    }

    /** About this share of the rows, each drawn by a hash of its number and the seed. */
    public static Cover sample(double share, long seed) {
        return select(Condition.of("", Operator.SAMPLE, Value.of(share), Value.of(seed)));
    }

    public static Cover of(Combination combination) {
        return new Cover(List.of(), List.of(combination));
    }

    /** The rows that meet all of the conditions. */
    public static Cover allOf(Collection<Condition> conditions) {
        Cover cover = ALL;
        for (Condition condition : conditions) {
            cover = cover.and(condition);
        }
        return cover;
    }

    /** The rows in any of the covers. */
    public static Cover union(List<Cover> covers) {
        List<Cover> parts = List.copyOf(new TreeSet<>(covers));
        return parts.size() == 1 ? parts.get(0) : new Cover(List.of(), List.of(new Combination(parts, List.of())));
    }

    /** The rows of this cover that are not in the other. */
    public Cover difference(Cover other) {
        return new Cover(List.of(), List.of(new Combination(List.of(this), List.of(other))));
    }

    /** The rows of this cover that are also in the other. */
    public Cover semijoin(Cover other) {
        List<Condition> merged = new ArrayList<>(conditions);
        for (Condition added : other.conditions) {
            if (!anyImplies(merged, added)) {
                merged.removeIf(added::implies);
                merged.add(added);
            }
        }
        Collections.sort(merged);
        Set<Combination> all = new TreeSet<>(combinations);
        all.addAll(other.combinations);
        return new Cover(List.copyOf(merged), List.copyOf(all));
    }

    public Cover and(Condition condition) {
        return semijoin(select(condition));
    }

    /** This cover with each condition, inside combinations too, replaced. */
    public Cover map(UnaryOperator<Condition> replacement) {
        Cover mapped = ALL;
        for (Condition condition : conditions) {
            mapped = mapped.and(replacement.apply(condition));
        }
        for (Combination combination : combinations) {
            Cover any = union(combination.included().stream()
                    .map(part -> part.map(replacement))
                    .toList());
            for (Cover part : combination.excluded()) {
                any = any.difference(part.map(replacement));
            }
            mapped = mapped.semijoin(any);
        }
        return mapped;
    }

    public List<Condition> conditions() {
        return conditions;
    }

    /** The conditions and the combinations, each as a cover of its own. */
    public List<Cover> parts() {
        List<Cover> parts = new ArrayList<>(conditions.size() + combinations.size());
        for (Condition condition : conditions) {
            parts.add(select(condition));
        }
        for (Combination combination : combinations) {
            parts.add(of(combination));
        }
        return Collections.unmodifiableList(parts);
    }

    /** This cover without the {@link #parts} that the other has too. */
    public Cover without(Cover part) {
        return new Cover(without(conditions, part.conditions), without(combinations, part.combinations));
    }

    private static <T> List<T> without(List<T> all, List<T> unwanted) {
        if (unwanted.isEmpty()) {
            return all;
        }
        List<T> rest = new ArrayList<>(all);
        rest.removeAll(unwanted);
        return List.copyOf(rest);
    }

    /** Every condition, those inside combinations included. */
    public Stream<Condition> allConditions() {
        return Stream.concat(
                conditions.stream(),
                combinations.stream()
                        .flatMap(combination ->
                                Stream.concat(combination.included().stream(), combination.excluded().stream()))
                        .flatMap(Cover::allConditions));
    }

    /** The number of conditions, those inside combinations included. */
    public long terms() {
        return terms;
    }

    public List<Combination> combinations() {
        return combinations;
    }

    /** True only if this cover lies within the other, on any table. */
    public boolean implies(Cover other) {
        for (Condition condition : other.conditions) {
            if (!anyImplies(conditions, condition)) {
                return false;
            }
        }
        return combinations.containsAll(other.combinations);
    }

    private static boolean anyImplies(List<Condition> conditions, Condition implied) {
        for (Condition condition : conditions) {
            if (condition.implies(implied)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int compareTo(Cover other) {
        if (this == other) {
            return 0;
        }
        int order = Condition.compareLists(conditions, other.conditions);
        return order != 0 ? order : Condition.compareLists(combinations, other.combinations);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cover cover && hash == cover.hash && compareTo(cover) == 0;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** The canonical name, which {@link ConditionParser} reads back. */
    @Override
    public String toString() {
        StringJoiner name = new StringJoiner(" and ").setEmptyValue("true");
        conditions.forEach(condition -> name.add(condition.toString()));
        combinations.forEach(combination -> name.add(combination.toString()));
        return name.toString();
    }

    /** The rows in any included cover and in no excluded one. */
    public record Combination(List<Cover> included, List<Cover> excluded) implements Comparable<Combination> {
        @Override
        public int compareTo(Combination other) {
            int order = Condition.compareLists(included, other.included);
            return order != 0 ? order : Condition.compareLists(excluded, other.excluded);
        }

        @Override
        public String toString() {
            return excluded.isEmpty() ? anyOf(included) : "(" + anyOf(included) + " except " + anyOf(excluded) + ")";
        }

        private static String anyOf(List<Cover> covers) {
            return covers.stream().map(Cover::toString).collect(Collectors.joining(" or ", "(", ")"));
        }
    }
}
