package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How frequent and how long a pattern must be, and which items it holds. No option has a value unless it is given. */
record PatternOptions(
        @Option(
                flag = "--min-count",
                label = "N",
                order = 1,
                help = "The fewest baskets or sequences that must hold a pattern.")
        @Nullable
        Long minCount,

        @Option(flag = "--min-support", label = "F", order = 2, help = "The same as a fraction, such as 0.01 or 1%.")
        @Nullable
        String minSupport,

        @Option(flag = "--min-length", label = "N", order = 20, help = "The fewest items of a pattern.") @Nullable
        Long minLength,

        @Option(
                flag = "--max-length",
                label = "N",
                order = 21,
                help = "The most items of a pattern. Default: 3 for findings, and else no limit.")
        @Nullable
        Long maxLength,

        @Option(flag = "--require", label = "A,B", order = 22, help = "Items that every pattern holds.")
        List<String> required,

        @Option(
                flag = "--exclude",
                label = "A,B",
                order = 23,
                help = "Items to leave out. * is any text, as in 'age=*'.")
        List<String> excluded) {

    Optional<Threshold> threshold() {
        if (minCount != null && minSupport != null) {
            throw Arguments.bad("give --min-count or --min-support, not both");
        }
        if (minSupport == null) {
            return Optional.ofNullable(minCount)
                    .map(count -> Threshold.ofCount(Arguments.inRange("--min-count", count, 1, Limits.MAX_ROWS)));
        }
        if (Value.parseNumber(minSupport)
                .filter(number -> number.toDouble() > 1)
                .isPresent()) {
            throw Arguments.bad("--min-support is a fraction from 0 to 1, not " + Wording.shorten(minSupport)
                    + "; write a percentage with %, or give a number of baskets as --min-count");
        }
        return Optional.of(
                new Threshold(Arguments.decimal("--min-support", minSupport, BigDecimal.ZERO, BigDecimal.ONE), true));
    }

    /** Fails for options that can be told wrong without the data. */
    void check() {
        threshold();
        lengths();
    }

    /** Whether a finding can have one of the lengths. */
    boolean allowsFindings() {
        return lengths().low() <= SearchLevel.MAX_LENGTH && lengths().high() >= 2;
    }

    private Constraints.Range lengths() {
        long shortest =
                Arguments.inRange("--min-length", Objects.requireNonNullElse(minLength, 1L), 1, Integer.MAX_VALUE);
        long longest = Arguments.inRange(
                "--max-length", Objects.requireNonNullElse(maxLength, (long) Integer.MAX_VALUE), 1, Integer.MAX_VALUE);
        if (shortest > longest) {
            throw Arguments.bad(
                    "--min-length " + shortest + " is above --max-length " + longest + "; change one of them");
        }
        return new Constraints.Range(shortest, longest);
    }

    Constraints constraints(List<String> items, Reporter reporter) {
        List<String> needed = resolve("--require", required, items, reporter);
        List<String> unwanted = resolve("--exclude", excluded, items, reporter);
        for (String item : needed) {
            if (item.contains("*") && !items.contains(item)) {
                throw Arguments.bad("--require takes whole names, not " + Wording.shorten(item) + "; name each item");
            }
            if (Constraints.matcher(unwanted).test(item)) {
                throw Arguments.bad(Wording.shorten(item) + " is in both --require and --exclude; take it out of one");
            }
        }
        return new Constraints(
                (int) lengths().low(),
                (int) lengths().high(),
                needed,
                unwanted,
                Map.of(),
                Constraints.Range.ANY,
                Constraints.Range.ANY);
    }

    /** The names in some lists, spelled as the items are. One that matches none is kept, with a warning. */
    static List<String> resolve(String option, List<String> lists, List<String> items, Reporter reporter) {
        List<String> names = new ArrayList<>();
        for (String list : lists) {
            for (String typed : Spelling.match(list, items).isPresent() ? List.of(list) : Arguments.splitList(list)) {
                String name = Spelling.match(typed, items).orElseGet(() -> Spelling.composed(typed));
                if (!name.isEmpty()) {
                    names.add(name);
                    if (items.stream().noneMatch(Constraints.matcher(List.of(name)))) {
                        reporter.warn(option + " names " + Wording.shorten(name) + ", which is no item"
                                + Wording.nearest(name, items)
                                        .map(nearest -> "; did you mean " + nearest + "?")
                                        .orElse(""));
                    }
                }
            }
        }
        return names;
    }
}
