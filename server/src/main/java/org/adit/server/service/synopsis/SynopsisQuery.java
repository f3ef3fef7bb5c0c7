package org.adit.server.service.synopsis;

import org.adit.server.mining.synopsis.Method;
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.mining.synopsis.wavelet.Loss;
import org.adit.server.mining.synopsis.wavelet.Pruning;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code synopsis}. */
record SynopsisQuery(
        Source source,

        @Option(
                flag = "--method",
                label = "NAME",
                order = 1,
                help =
                        "haar or linear (histograms), dense-cube, sparse-cube or substring. Default: by the columns' types and density.")
        @Nullable
        Method method,

        @Option(
                flag = "--measure",
                label = "COL",
                order = 2,
                help = "Estimate sums of this column instead of counts. It is a dimension only if --columns names it.")
        @Nullable
        String measure,

        @Option(
                flag = "--size",
                label = "NUMBERS",
                byDefault = "1000",
                order = 3,
                help = "The most numbers to store, positions and labels included. Default: 1000.")
        int size,

        @Option(flag = "--as", label = "NAME", order = 4, help = "Store the synopsis under this name.") @Nullable
        String name,

        @Option(
                flag = "--export",
                label = "FILE",
                order = 5,
                help = "Write it as one small file, which estimate reads on any machine.")
        @Nullable
        String export,

        @Option(
                flag = "--pruning",
                label = "HOW",
                order = 6,
                help = "How a histogram chooses its coefficients: largest, swap (default), grow or shrink.")
        @Nullable
        Pruning pruning,

        @Option(
                flag = "--error",
                label = "KIND",
                order = 7,
                help =
                        "What a histogram minimises: absolute (default), relative, modified-relative, combined or modified-combined.")
        Loss.@Nullable Measure error,

        @Option(flag = "--norm", label = "KIND", order = 8, help = "Over all queries: the mean (default), rms or max.")
        Loss.@Nullable Norm norm,

        @Option(
                flag = "--resolution",
                alias = "--bins",
                label = "N",
                order = 9,
                help = "The most cells for a column of numbers or dates. Default: by the method.")
        @Nullable
        Integer resolution,

        @Option(
                flag = "--strategy",
                label = "NAME",
                order = 10,
                help =
                        "How a substring that is not kept is guessed: overlap, independence, child or depth. Default: the one that measures best.")
        @Nullable
        Strategy strategy)
        implements Query {}
