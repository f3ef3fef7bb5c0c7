package org.adit.server.service.combi;

import java.util.List;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Combinations;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How values are grouped and cells are counted, for the verbs that run COMBI. */
final class CombiOptions {
    enum Algorithm {
        AUTO,
        ARRAY,
        HASH,
        SORT
    }

    @Option(
            names = "--bins",
            paramLabel = "N",
            order = 2,
            description =
                    "Put numbers and dates with more values than this in N bins; 0 groups them by value. Default: 0 for combi, 10 for dependencies.")
    private int bins;

    @Option(
            names = "--binning",
            paramLabel = "HOW",
            order = 3,
            description =
                    "width for bins of equal width, or quantile for equal rows. Default: width for combi, quantile for dependencies.")
    private Dimension.Binning binning;

    @Option(
            names = "--algorithm",
            paramLabel = "NAME",
            order = 10,
            description =
                    "auto (default), array, hash or sort. All give the same cells, in as many scans as --memory needs.")
    private Algorithm algorithm = Algorithm.AUTO;

    @Option(
            names = "--trace",
            order = 11,
            description = "Say on standard error which algorithms ran, and in how many scans.")
    private boolean trace;

    private final Dimension.Binning defaultBinning;

    CombiOptions(int bins, Dimension.Binning binning) {
        this.bins = bins;
        this.binning = binning;
        this.defaultBinning = binning;
    }

    void check() {
        Arguments.inRange("--bins", bins, 0, Limits.MAX_AXIS_VALUES);
        if (bins == 0 && binning != defaultBinning) {
            throw Arguments.bad("--binning needs a number of bins; give --bins N");
        }
    }

    static Combinations combinations(int columns, int k) {
        if (k > columns) {
            throw Arguments.bad("--k is " + k + ", but there " + (columns == 1 ? "is only " : "are only ")
                    + Wording.count(columns, "column") + " to combine; lower it, or choose more with --columns");
        }
        Combinations combinations = new Combinations(columns, k);
        combinations.count();
        return combinations;
    }

    List<Dimension> dimensions(Primitives data, Cover rows, List<String> columns) {
        return Attribute.of(data, columns).stream()
                .map(attribute -> Dimension.of(data, rows, attribute.column(), bins, binning))
                .toList();
    }

    Combi combi(
            Primitives data,
            Cover rows,
            List<Dimension> dimensions,
            @Nullable String measure,
            Iterable<List<Integer>> combinations,
            Context context) {
        return new Combi(
                data,
                new CellScan(rows, dimensions.stream().map(Dimension::axis).toList(), measure),
                combinations,
                algorithm == Algorithm.AUTO ? null : Grouping.Method.valueOf(algorithm.name()),
                context.budget(),
                context.reporter());
    }

    void trace(Combi finished, Reporter reporter) {
        if (trace) {
            reporter.trace(finished.trace());
        }
    }
}
