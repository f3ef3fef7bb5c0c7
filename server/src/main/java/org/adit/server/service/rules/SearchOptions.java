package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.adit.protocol.Limits;
import org.adit.protocol.wire.Expression;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.Narrowing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to search for, and how. */
final class SearchOptions {
    private static final int MAX_STEPS = 10_000_000;

    @Option(names = "--top", paramLabel = "N", order = 2, description = "The most rules to show. Default: 10.")
    private int top = 10;

    @Option(
            names = "--direction",
            paramLabel = "WAY",
            order = 3,
            description = "Look for high (default) or low groups, or both.")
    private Direction direction = Direction.HIGH;

    @Option(names = "--depth", paramLabel = "N", order = 4, description = "The most conditions in a rule. Default: 3.")
    private int depth = 3;

    @Option(
            names = "--min-cover",
            paramLabel = "ROWS",
            order = 5,
            description =
                    "The fewest rows in a rule, as a number or a share such as 2%. Default: 30, or 1% of a smaller table.")
    private @Nullable String minCover;

    @Option(
            names = "--quality",
            paramLabel = "NAME",
            order = 6,
            description =
                    "How rules are ranked: z (default) weighs effect against chance, wracc favours large groups, confidence and lift take the effect alone; also chi2, infogain and power.")
    private @Nullable String quality;

    @Option(
            names = "--exponent",
            paramLabel = "A",
            order = 7,
            description =
                    "Rank by share^A times effect (the quality power): from 0 for the effect alone to 1 for large groups.")
    private @Nullable String exponent;

    @Option(
            names = "--conditions",
            paramLabel = "KINDS",
            order = 8,
            description = "Also use these: not-equal, set (the best set of a column's values), interval.")
    private List<String> extras = new ArrayList<>();

    @Option(names = "--require", paramLabel = "A,B", order = 9, description = "Columns that every rule must use.")
    private List<String> required = new ArrayList<>();

    @Option(
            names = "--search",
            paramLabel = "HOW",
            order = 20,
            description = "beam (default), exhaustive, anneal or genetic.")
    private SearchSettings.Strategy strategy = SearchSettings.Strategy.BEAM;

    @Option(
            names = "--width",
            paramLabel = "N",
            order = 21,
            description = "How many rules are extended at each level or step. Default: 20.")
    private int width = 20;

    @Option(
            names = "--max-children",
            paramLabel = "N",
            order = 22,
            description = "The most extensions of one rule that a beam takes.")
    private @Nullable Integer maxChildren;

    @Option(
            names = "--full-levels",
            paramLabel = "N",
            order = 23,
            description = "Extend every rule of a beam's first N levels. Default: 0.")
    private int fullLevels;

    @Option(
            names = "--steps",
            paramLabel = "N",
            order = 24,
            description = "The steps of anneal, or the generations of genetic. Default: 100.")
    private @Nullable Integer steps;

    @Option(names = "--seed", paramLabel = "S", order = 25, description = "For every random choice. Default: 1.")
    private long seed = 1;

    /** The required columns. */
    Set<String> required(String table, List<String> all) {
        return Narrowing.resolve(required, table, all);
    }

    /** Equal only for options that mean the same on any table. */
    List<String> key() {
        return List.of(
                settings(1, List.of()).toString(),
                String.valueOf(minCover),
                Expression.of(required).toString());
    }

    /** Fails on any slip, so that one costs no wait. */
    void check() {
        settings(1, List.of());
    }

    SearchSettings settings(long rows, List<String> requiredColumns) {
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
                MinCover.parse(minCover).of(rows),
                extras(),
                requiredColumns,
                method);
    }

    private Quality quality() {
        Quality chosen = Qualities.named(
                Objects.requireNonNullElse(quality, exponent == null ? "z" : "power"),
                exponent == null ? 0.5 : Arguments.number("--exponent", exponent, 0, 1));
        if (exponent != null && !chosen.name().equals("power")) {
            throw Arguments.bad("--exponent belongs to the quality power; leave --quality out");
        }
        return chosen;
    }

    private List<SearchSettings.Extra> extras() {
        List<SearchSettings.Extra> kinds = extras.stream()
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
