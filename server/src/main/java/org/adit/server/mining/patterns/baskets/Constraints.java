package org.adit.server.mining.patterns.baskets;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a pattern must meet, by the items' names. In an excluded name, {@code *} is any text.
 *
 * @param values of an attribute of the items, in millionths. With a bound on them, an item without one is excluded
 */
public record Constraints(
        int minLength,
        int maxLength,
        List<String> required,
        List<String> excluded,
        Map<String, Long> values,
        Range sum,
        Range highest) {
    public static final Constraints NONE =
            new Constraints(1, Integer.MAX_VALUE, List.of(), List.of(), Map.of(), Range.ANY, Range.ANY);

    /** Inclusive. */
    public record Range(long low, long high) {
        public static final Range ANY = new Range(Long.MIN_VALUE, Long.MAX_VALUE);

        boolean holds(long value) {
            return value >= low && value <= high;
        }
    }

    public boolean boundsValues() {
        return !sum.equals(Range.ANY) || !highest.equals(Range.ANY);
    }

    public Constraints withMinLength(int length) {
        return new Constraints(Math.max(minLength, length), maxLength, required, excluded, values, sum, highest);
    }

    public Constraints withMaxLength(int length) {
        return new Constraints(minLength, length, required, excluded, values, sum, highest);
    }

    public Constraints requiring(List<String> more) {
        return new Constraints(
                minLength,
                maxLength,
                Stream.concat(required.stream(), more.stream()).distinct().toList(),
                excluded,
                values,
                sum,
                highest);
    }

    /** Whether a name is in a list, in which {@code *} is any text. */
    public static Predicate<String> matcher(List<String> patterns) {
        Set<String> exact = Set.copyOf(patterns);
        List<String[]> wild = patterns.stream()
                .filter(pattern -> pattern.contains("*"))
                .map(pattern -> pattern.split("\\*", -1))
                .toList();
        return name ->
                exact.contains(name) || (!wild.isEmpty() && wild.stream().anyMatch(pieces -> matches(name, pieces)));
    }

    private static boolean matches(String name, String[] pieces) {
        int at = name.startsWith(pieces[0]) ? pieces[0].length() : -1;
        for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
            int found = name.indexOf(pieces[i], at);
            at = found < 0 ? -1 : found + pieces[i].length();
        }
        return at >= 0 && name.substring(at).endsWith(pieces[pieces.length - 1]);
    }
}
