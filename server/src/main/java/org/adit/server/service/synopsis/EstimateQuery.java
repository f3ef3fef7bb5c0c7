package org.adit.server.service.synopsis;

import java.util.List;
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code estimate}. */
record EstimateQuery(
        @Positional(label = "NAME", help = "A stored synopsis, or an exported file.")
        String name,

        @Option(
                flag = "--where",
                label = "COND",
                order = 1,
                help = "A condition on the synopsis's columns. May be repeated.")
        List<String> conditions,

        @Option(flag = "--queries", label = "FILE", order = 2, help = "A file with a condition on each line.") @Nullable
        String queries,

        @Option(flag = "--exact", order = 3, help = "Show the true answer beside each estimate. That needs the table.")
        boolean exact,

        @Option(
                flag = "--on",
                label = "SOURCE",
                order = 4,
                help = "The table or file for --exact. Default: the one that was summarised.")
        @Nullable
        String table,

        @Option(flag = "--coefficients", label = "N", order = 5, help = "Use only the N most important coefficients.")
        @Nullable
        Integer coefficients,

        @Option(
                flag = "--progressive",
                order = 6,
                help = "Refine each answer, with twice as many coefficients in each row.")
        boolean progressive,

        @Option(
                flag = "--strategy",
                label = "NAME",
                order = 7,
                help = "For substrings: overlap, independence, child or depth. Default: the stored one.")
        @Nullable
        Strategy strategy,

        @Option(flag = "--export", label = "FILE", order = 8, help = "Write the synopsis as one small file.") @Nullable
        String export)
        implements Query {}
