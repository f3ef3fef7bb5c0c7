package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** Which itemsets are wanted. No option has a value unless it is given. */
record ItemsetOptions(
        PatternOptions patterns,

        @Option(
                flag = "--kind",
                label = "KIND",
                order = 3,
                help =
                        "frequent (default), closed (no superset has the same count) or maximal (no superset is frequent).")
        @Nullable
        Kind givenKind,

        @Option(
                flag = "--within-constraints",
                order = 3,
                help = "Judge closed and maximal among the sets that meet the constraints, and not among all sets.")
        boolean isWithinConstraints,

        @Option(
                flag = "--attribute",
                label = "FILE",
                order = 24,
                help =
                        "A file or a stored table with a number for each item, such as item,price, for the four bounds below.")
        @Nullable
        String attribute,

        @Option(flag = "--min-sum", label = "X", order = 25, help = "The least sum of the attribute over a set.")
        @Nullable
        String minSum,

        @Option(flag = "--max-sum", label = "X", order = 26, help = "The greatest such sum.") @Nullable
        String maxSum,

        @Option(flag = "--min-highest", label = "X", order = 27, help = "Some item of a set has at least this value.")
        @Nullable
        String minHighest,

        @Option(flag = "--max-highest", label = "X", order = 28, help = "No item of a set has more than this value.")
        @Nullable
        String maxHighest) {

    Kind kind() {
        return Objects.requireNonNullElse(givenKind, Kind.FREQUENT);
    }

    /** What the search must find. {@link #choose} makes the wanted sets of it. */
    Kind searchedKind() {
        return isWithinConstraints ? Kind.FREQUENT : kind();
    }

    HeldItemsets choose(HeldItemsets searched) {
        return isWithinConstraints ? searched.only(kind()) : searched;
    }

    List<String> otherSources() {
        return attribute == null ? List.of() : List.of(attribute);
    }

    /** Checks the options, and returns the attribute's value of each item: from its file, or else the stored ones. */
    Map<String, Long> attributeValues(Map<String, Long> stored, Context context) {
        patterns.check();
        if (isWithinConstraints && kind() == Kind.FREQUENT) {
            throw Arguments.bad(
                    "--within-constraints says which sets are closed or maximal; give --kind closed or maximal");
        }
        boolean isBounded = !range("sum", minSum, maxSum).equals(Constraints.Range.ANY)
                || !range("highest", minHighest, maxHighest).equals(Constraints.Range.ANY);
        if (attribute != null && !isBounded) {
            throw Arguments.bad("--attribute needs a bound, such as --max-sum 20");
        }
        if (attribute != null) {
            return ItemTables.values(attribute, context);
        }
        if (isBounded && stored.isEmpty()) {
            throw Arguments.bad(
                    "a bound on the sum or the highest value needs --attribute FILE, with lines such as milk,1.20");
        }
        return stored;
    }

    private static Constraints.Range range(String of, @Nullable String low, @Nullable String high) {
        Constraints.Range range = new Constraints.Range(
                low == null ? Long.MIN_VALUE : ItemTables.millionths("--min-" + of, low),
                high == null ? Long.MAX_VALUE : ItemTables.millionths("--max-" + of, high));
        if (range.low() > range.high()) {
            throw Arguments.bad(
                    "--min-" + of + " " + low + " is above --max-" + of + " " + high + "; change one of them");
        }
        return range;
    }

    Constraints constraints(List<String> items, Map<String, Long> values, Reporter reporter) {
        Constraints plain = patterns.constraints(items, reporter);
        Constraints all = new Constraints(
                plain.minLength(),
                plain.maxLength(),
                plain.required(),
                plain.excluded(),
                values,
                range("sum", minSum, maxSum),
                range("highest", minHighest, maxHighest));
        List<String> valueless = !all.boundsValues()
                ? List.of()
                : items.stream()
                        .filter(item -> !values.containsKey(item))
                        .filter(Constraints.matcher(all.excluded()).negate())
                        .toList();
        if (!valueless.isEmpty()) {
            reporter.warn("left out " + Wording.count(valueless.size(), "item") + " that --attribute has no value for: "
                    + Wording.list(valueless, valueless.size()));
        }
        return all;
    }
}
