package org.adit.server.service.rules;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.adit.protocol.Limits;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.CountScale;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.search.MinCover;
import org.adit.server.service.source.Subset;
import org.jspecify.annotations.Nullable;

/** What to search for, and how. */
record SearchOptions(
        @Option(flag = "--top", label = "N", byDefault = "10", order = 2, help = "The most rules to show. Default: 10.")
        int top,

        @Option(
                flag = "--direction",
                label = "WAY",
                byDefault = "high",
                order = 3,
                help = "Look for high (default) or low groups, or both.")
        Direction direction,

        @Option(
                flag = "--depth",
                label = "N",
                byDefault = "3",
                order = 4,
                help = "The most conditions in a rule. Default: 3.")
        int depth,

        @Option(
                flag = "--min-cover",
                alias = "--min-count",
                label = "ROWS",
                order = 5,
                help =
                        "The fewest rows in a rule, as a number or a share such as 2%. Default: 30, or 1% of a smaller table.")
        @Nullable
        String minCover,

        @Option(
                flag = "--quality",
                alias = "--by",
                label = "NAME",
                order = 6,
                help =
                        "How rules are ranked: z (default) weighs effect against chance, wracc favours large groups, confidence and lift take the effect alone; also chi2, infogain and power.")
        @Nullable
        String qualityName,

        @Option(
                flag = "--exponent",
                label = "A",
                order = 7,
                help =
                        "Rank by share^A times effect (the quality power): from 0 for the effect alone to 1 for large groups.")
        @Nullable
        String exponent,

        @Option(
                flag = "--conditions",
                label = "KINDS",
                order = 8,
                help = "Also use these: not-equal, set (the best set of a column's values), interval.")
        List<String> extraKinds,

        @Option(flag = "--require", label = "A,B", order = 9, help = "Columns that every rule must use.")
        List<String> required,

        @Option(
                flag = "--search",
                label = "HOW",
                byDefault = "beam",
                order = 20,
                help = "beam (default), exhaustive, anneal or genetic.")
        SearchSettings.Strategy strategy,

        @Option(
                flag = "--width",
                label = "N",
                byDefault = "20",
                order = 21,
                help = "How many rules are extended at each level or step. Default: 20.")
        int width,

        @Option(
                flag = "--max-children",
                label = "N",
                order = 22,
                help = "The most extensions of one rule that a beam takes.")
        @Nullable
        Integer maxChildren,

        @Option(
                flag = "--full-levels",
                label = "N",
                order = 23,
                help = "Extend every rule of a beam's first N levels. Default: 0.")
        int fullLevels,

        @Option(
                flag = "--steps",
                label = "N",
                order = 24,
                help = "The steps of anneal, or the generations of genetic. Default: 100.")
        @Nullable
        Integer steps,

        @Option(
                flag = "--seed",
                label = "S",
                byDefault = "1",
                order = 25,
                help = "For every random choice. Default: 1.")
        long seed) {
    private static final int MAX_STEPS = 10_000_000;

    /** The required columns. */
    Set<String> required(String table, List<String> all) {
        return Subset.resolve(required, table, all);
    }

    SearchSettings settings(long counts, CountScale scale, List<String> requiredColumns) {
        Arguments.inRange("--top", top, 1, Limits.MAX_TOP_RULES);
        Arguments.inRange("--depth", depth, Math.max(1, requiredColumns.size()), Limits.MAX_RULE_DEPTH);
        Arguments.inRange("--width", width, 1, Limits.MAX_BEAM_WIDTH);
        boolean isRandom = strategy == SearchSettings.Strategy.ANNEAL || strategy == SearchSettings.Strategy.GENETIC;
        if ((maxChildren != null || fullLevels != 0) && strategy != SearchSettings.Strategy.BEAM) {
            throw Arguments.bad("--max-children and --full-levels apply to a beam; leave them or --search out");
        }
        if (steps != null && !isRandom) {
            throw Arguments.bad("--steps applies to a random search; give --search anneal or genetic");
        }
        SearchSettings.Method method = new SearchSettings.Method(
                strategy,
                maxChildren == null
                        ? 0
                        : (int) Arguments.inRange("--max-children", maxChildren, 1, Limits.MAX_BEAM_WIDTH),
                (int) Arguments.inRange("--full-levels", fullLevels, 0, Limits.MAX_RULE_DEPTH),
                steps == null ? 100 : (int) Arguments.inRange("--steps", steps, 1, MAX_STEPS),
                seed);
        return new SearchSettings(
                quality(),
                direction,
                width,
                depth,
                top,
                MinCover.parse(minCover).of(counts, scale),
                extras(),
                requiredColumns,
                method);
    }

    private Quality quality() {
        Quality chosen = Qualities.named(
                Objects.requireNonNullElse(qualityName, exponent == null ? "z" : "power"),
                exponent == null ? 0.5 : Arguments.number("--exponent", exponent, 0, 1));
        if (exponent != null && !chosen.name().equals("power")) {
            throw Arguments.bad("--exponent belongs to the quality power; leave --quality out");
        }
        return chosen;
    }

    private List<SearchSettings.Extra> extras() {
        List<SearchSettings.Extra> kinds = extraKinds.stream()
                .flatMap(list -> Arguments.splitList(list).stream())
                .map(kind -> switch (kind.toLowerCase(Locale.ROOT).replace('_', '-')) {
                    case "not-equal", "!=" -> SearchSettings.Extra.NOT_EQUAL;
                    case "set", "sets", "in" -> SearchSettings.Extra.SET;
                    case "interval", "intervals", "between" -> SearchSettings.Extra.INTERVAL;
                    default ->
                        throw Arguments.bad("--conditions takes not-equal, set and interval, not '" + kind + "'");
                })
                .distinct()
                .sorted()
                .toList();
        if (strategy == SearchSettings.Strategy.EXHAUSTIVE
                && kinds.stream().anyMatch(kind -> kind != SearchSettings.Extra.NOT_EQUAL)) {
            throw Arguments.bad(
                    "an exhaustive search cannot try every set or interval; raise --depth, as two cuts make an interval, or use another --search");
        }
        return kinds;
    }
}
