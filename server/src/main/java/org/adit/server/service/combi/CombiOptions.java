package org.adit.server.service.combi;

import static java.util.Objects.requireNonNullElse;

import org.adit.protocol.Limits;
import org.adit.protocol.primitives.Grouping;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How values are grouped and cells are counted, for the verbs that run COMBI. */
record CombiOptions(
        @Option(
                flag = "--bins",
                label = "N",
                order = 2,
                help =
                        "Put numbers and dates with more values than this in N bins; 0 groups them by value. Default: 0 for combi, 10 for dependencies.")
        @Nullable
        Integer bins,

        @Option(
                flag = "--binning",
                label = "HOW",
                order = 3,
                help =
                        "width for bins of equal width, or quantile for equal rows. Default: width for combi, quantile for dependencies.")
        Dimension.@Nullable Binning binning,

        @Option(
                flag = "--algorithm",
                label = "NAME",
                byDefault = "auto",
                order = 10,
                help =
                        "auto (default), array, hash or sort. All give the same cells, in as many scans as --memory needs.")
        Algorithm algorithm,

        @Option(
                flag = "--trace",
                order = 11,
                help = "Say on standard error which algorithms ran, and in how many scans.")
        boolean trace) {
    enum Algorithm {
        AUTO,
        ARRAY,
        HASH,
        SORT
    }

    /** Checks the options, and fills in the defaults of a verb. */
    CombiSettings settings(int defaultBins, Dimension.Binning defaultBinning) {
        CombiSettings settings = new CombiSettings(
                requireNonNullElse(bins, defaultBins),
                requireNonNullElse(binning, defaultBinning),
                algorithm == Algorithm.AUTO ? null : Grouping.Method.valueOf(algorithm.name()),
                trace);
        Arguments.inRange("--bins", settings.bins(), 0, Limits.MAX_AXIS_VALUES);
        if (settings.bins() == 0 && settings.binning() != defaultBinning) {
            throw Arguments.bad("--binning needs a number of bins; give --bins N");
        }
        return settings;
    }
}
