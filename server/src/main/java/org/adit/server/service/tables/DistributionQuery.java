package org.adit.server.service.tables;

import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.WeightOption;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code distribution}. */
record DistributionQuery(
        Source source,

        @Option(
                flag = "--bins",
                label = "N",
                byDefault = "10",
                order = 1,
                help = "The most ranges, or the most frequent texts, of a column. Default: 10.")
        int bins,

        @Option(
                flag = "--target",
                label = "TARGET",
                order = 2,
                help =
                        "As for rules. Adds its value in each group, and makes ranges of about equal rows instead of equal width.")
        @Nullable
        String target,

        WeightOption weights)
        implements Query {}
