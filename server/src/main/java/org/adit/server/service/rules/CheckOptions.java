package org.adit.server.service.rules;

import java.time.Duration;
import org.adit.protocol.Limits;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How far to trust a search, and how much to spend on it. */
record CheckOptions(
        @Option(
                flag = "--raw",
                order = 10,
                help = "Give the plain best rules by quality, with no filter for overlap or significance.")
        boolean raw,

        @Option(
                flag = "--alpha",
                label = "P",
                byDefault = "0.05",
                order = 11,
                help = "The accepted chance of any finding in pure noise. Default: 0.05.")
        String alpha,

        @Option(
                flag = "--holdout",
                label = "SHARE",
                byDefault = "false",
                whenAlone = "true",
                order = 12,
                help = "Keep this share of the rows from the search, and confirm the rules on them. Alone: 30%.")
        String holdout,

        @Option(
                flag = "--permutations",
                label = "N",
                byDefault = "false",
                whenAlone = "true",
                order = 13,
                help = "Search N shuffled targets, to see what quality chance reaches. Alone: 99.")
        String permutations,

        @Option(
                flag = "--sample",
                label = "ROWS",
                order = 26,
                help = "Search about this many rows, or a share such as 10%, and then count on all.")
        @Nullable
        String sample,

        @Option(
                flag = "--time-limit",
                label = "SECONDS",
                order = 27,
                help = "Stop searching after this long, and show the best so far.")
        @Nullable
        String seconds) {
    private static final double USUAL_HOLDOUT = 0.3;
    private static final int USUAL_PERMUTATIONS = 99;

    boolean isRaw() {
        return raw;
    }

    Duration timeLimit() {
        return seconds == null
                ? Duration.ZERO
                : Duration.ofNanos(
                        (long) (1e9 * Arguments.number("--time-limit", seconds.replaceFirst("s$", ""), 0.001, 1e9)));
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
