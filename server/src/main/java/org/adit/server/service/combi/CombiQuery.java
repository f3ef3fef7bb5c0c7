package org.adit.server.service.combi;

import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code combi}. */
record CombiQuery(
        Source source,

        @Option(
                flag = "--k",
                label = "K",
                byDefault = "2",
                order = 1,
                help = "The columns in a combination, from 0 to all. Default: 2.")
        int k,

        CombiOptions options,

        @Option(
                flag = "--measure",
                label = "COL",
                order = 4,
                help =
                        "Add the sum, minimum, maximum and mean of a column of numbers. It is grouped only if --columns names it.")
        @Nullable
        String measure,

        @Option(
                flag = "--min-count",
                label = "N",
                byDefault = "1",
                order = 5,
                help = "Leave out cells with fewer rows. Default: 1.")
        long minCount,

        @Option(
                flag = "--layout",
                label = "FORM",
                byDefault = "compact",
                order = 6,
                help =
                        "compact (default) names the columns of each cell. wide has a field for every column, and a flag that is 1 where it is not grouped.")
        CombiVerb.Layout layout)
        implements Query {
    @Override
    public void check() {
        Arguments.inRange("--k", k, 0, Integer.MAX_VALUE);
        Arguments.inRange("--min-count", minCount, 1, Long.MAX_VALUE);
        settings();
    }

    CombiSettings settings() {
        return options.settings(0, Dimension.Binning.WIDTH);
    }
}
