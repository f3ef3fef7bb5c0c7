package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which itemsets are wanted. No option has a value unless it is given. */
final class ItemsetOptions {
    @Mixin
    PatternOptions patterns = new PatternOptions();

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            order = 3,
            description =
                    "frequent (default), closed (no superset has the same count) or maximal (no superset is frequent).")
    private @Nullable Kind kind;

    @Option(
            names = "--attribute",
            paramLabel = "FILE",
            order = 24,
            description =
                    "A file or a stored table with a number for each item, such as item,price, for the four bounds below.")
    private @Nullable String attribute;

    @Option(
            names = "--min-sum",
            paramLabel = "X",
            order = 25,
            description = "The least sum of the attribute over a set.")
    private @Nullable String minSum;

    @Option(names = "--max-sum", paramLabel = "X", order = 26, description = "The greatest such sum.")
    private @Nullable String maxSum;

    @Option(
            names = "--min-highest",
            paramLabel = "X",
            order = 27,
            description = "Some item of a set has at least this value.")
    private @Nullable String minHighest;

    @Option(
            names = "--max-highest",
            paramLabel = "X",
            order = 28,
            description = "No item of a set has more than this value.")
    private @Nullable String maxHighest;

    /** The attribute's value of each item, once it has been read or restored. */
    Map<String, Long> values = Map.of();

    Kind kind() {
        return Objects.requireNonNullElse(kind, Kind.FREQUENT);
    }

    List<String> otherSources() {
        return attribute == null ? List.of() : List.of(attribute);
    }

    /** Checks the options, and reads the attribute. Only its values are kept, as its file may be gone by a refresh. */
    void prepare(Context context) {
        patterns.check();
        boolean isBounded = !range("sum", minSum, maxSum).equals(Constraints.Range.ANY)
                || !range("highest", minHighest, maxHighest).equals(Constraints.Range.ANY);
        if (attribute != null && !isBounded) {
            throw Arguments.bad("--attribute needs a bound, such as --max-sum 20");
        }
        if (attribute != null) {
            values = ItemTables.values(attribute, context);
            attribute = null;
        } else if (isBounded && values.isEmpty()) {
            throw Arguments.bad(
                    "a bound on the sum or the highest value needs --attribute FILE, with lines such as milk,1.20");
        }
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

    Constraints constraints(List<String> items, Reporter reporter) {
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
