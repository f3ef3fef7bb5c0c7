package org.adit.server.service.rules;

import java.time.Duration;
import java.util.List;
import org.adit.protocol.Limits;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How far to trust a search, and how much to spend on it. */
final class CheckOptions {
    private static final double USUAL_HOLDOUT = 0.3;
    private static final int USUAL_PERMUTATIONS = 99;

    @Option(
            names = "--raw",
            order = 10,
            description = "Give the plain best rules by quality, with no filter for overlap or significance.")
    private boolean raw;

    @Option(
            names = "--alpha",
            paramLabel = "P",
            order = 11,
            description = "The accepted chance of any finding in pure noise. Default: 0.05.")
    private String alpha = "0.05";

    @Option(
            names = "--holdout",
            paramLabel = "SHARE",
            arity = "0..1",
            fallbackValue = "true",
            order = 12,
            description = "Keep this share of the rows from the search, and confirm the rules on them. Alone: 30%.")
    private String holdout = "false";

    @Option(
            names = "--permutations",
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "true",
            order = 13,
            description = "Search N shuffled targets, to see what quality chance reaches. Alone: 99.")
    private String permutations = "false";

    @Option(
            names = "--sample",
            paramLabel = "ROWS",
            order = 26,
            description = "Search about this many rows, or a share such as 10%, and then count on all.")
    private @Nullable String sample;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            order = 27,
            description = "Stop searching after this long, and show the best so far.")
    private @Nullable String timeLimit;

    /** Equal only for options that mean the same on any table. */
    List<String> key() {
        return List.of(checks(1, 1).toString(), String.valueOf(sample));
    }

    boolean isRaw() {
        return raw;
    }

    Duration timeLimit() {
        return timeLimit == null
                ? Duration.ZERO
                : Duration.ofNanos(
                        (long) (1e9 * Arguments.number("--time-limit", timeLimit.replaceFirst("s$", ""), 0.001, 1e9)));
    }

    Checks checks(long rows, int searches) {
        double level = Arguments.number("--alpha", alpha, 1e-12, 0.5);
        double heldOut = holdout.equals("false")
                ? 0
                : holdout.equals("true") ? USUAL_HOLDOUT : Arguments.number("--holdout", holdout, 0.01, 0.9);
        int count = permutations.equals("false")
                ? 0
                : permutations.equals("true")
                        ? USUAL_PERMUTATIONS
                        : (int) Arguments.number(
                                "--permutations",
                                permutations,
                                Math.ceil(1 / level - 1e-9) - 1,
                                Limits.MAX_PERMUTATIONS);
        double size = sample == null
                ? 1
                : Arguments.number("--sample", sample, 1e-9, sample.endsWith("%") ? 1 : Limits.MAX_ROWS);
        return new Checks(
                raw, level, searches, heldOut, Math.min(1, size > 1 ? size / (rows * (1 - heldOut)) : size), count);
    }
}
