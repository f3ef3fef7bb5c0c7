package org.adit.server.service.compare;

import org.adit.protocol.Limits;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.search.MinCover;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.VersionOption;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code compare}. */
record CompareQuery(
        Source source,

        @Option(
                flag = "--target",
                label = "TARGET",
                required = true,
                order = 1,
                help = "The figure to compare: any target of rules, or a total such as sum(revenue).")
        String target,

        SideOptions sides,

        @Option(
                flag = "--top",
                label = "N",
                byDefault = "10",
                order = 3,
                help = "The most findings to show. Default: 10.")
        int top,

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
                        "The fewest rows in a group on both sides together, as a number or a share. Default: 30, or 1% of a smaller table.")
        @Nullable
        String minCover,

        @Option(
                flag = "--alpha",
                label = "P",
                byDefault = "0.05",
                order = 6,
                help = "The accepted chance of any finding in pure noise. Default: 0.05.")
        String alpha,

        @Option(
                flag = "--holdout",
                label = "SHARE",
                byDefault = "false",
                whenAlone = "true",
                order = 7,
                help = "Keep this share of the rows from the search, and confirm the findings on them. Alone: 30%.")
        String holdout,

        @Option(
                flag = "--width",
                label = "N",
                byDefault = "10",
                order = 8,
                help = "How many rules are extended at each level. Default: 10.")
        int width,

        @Option(flag = "--seed", label = "S", byDefault = "1", order = 9, help = "For the holdout. Default: 1.")
        long seed,

        @Option(flag = "--as", label = "NAME", order = 30, help = "Store the findings, for apply.") @Nullable
        String name,

        VersionOption version,

        ObservationOptions observations,
        DetailsOption details)
        implements Query {
    private static final double USUAL_HOLDOUT = 0.3;

    @Override
    public void check() {
        version.requireName(name);
        if (!sides.areGiven()) {
            throw Arguments.bad(
                    "compare needs two sides; give --before and --after, --baseline, or --control and --treatment");
        }
        sides.check();
        Arguments.inRange("--top", top, 1, Limits.MAX_TOP_RULES);
        Arguments.inRange("--depth", depth, 1, Limits.MAX_RULE_DEPTH);
        Arguments.inRange("--width", width, 1, Limits.MAX_BEAM_WIDTH);
        MinCover.parse(minCover);
        level();
        heldOutShare();
    }

    double level() {
        return Arguments.number("--alpha", alpha, 1e-12, 0.5);
    }

    double heldOutShare() {
        return holdout.equals("false")
                ? 0
                : holdout.equals("true") ? USUAL_HOLDOUT : Arguments.number("--holdout", holdout, 0.01, 0.9);
    }
}
