package org.adit.server.service.combi;

import org.adit.protocol.Limits;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.WeightOption;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code dependencies}. */
record DependenciesQuery(
        Source source,

        @Option(
                flag = "--k",
                label = "K",
                byDefault = "2",
                order = 1,
                help = "2 for pairs (default), or 3 for triples.")
        int k,

        CombiOptions options,

        @Option(
                flag = "--with",
                alias = "--about",
                label = "COL",
                order = 4,
                help = "Only the combinations that have this column.")
        @Nullable
        String with,

        @Option(
                flag = "--by",
                label = "WHAT",
                byDefault = "information",
                order = 5,
                help = "Rank by information (default), or by cramer for Cramer's V.")
        DependenciesVerb.Ranking ranking,

        @Option(flag = "--top", label = "N", byDefault = "20", order = 6, help = "How many to list. Default: 20.")
        int top,

        WeightOption weights)
        implements Query {
    @Override
    public void check() {
        Arguments.inRange("--k", k, 2, 3);
        Arguments.inRange("--top", top, 1, Limits.MAX_COMBINATIONS);
        settings();
    }

    CombiSettings settings() {
        return options.settings(10, Dimension.Binning.QUANTILE);
    }
}
