package org.adit.server.service.combi;

import java.util.List;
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

/**
 * How a verb runs COMBI.
 *
 * @param method null to let each scan choose
 */
record CombiSettings(int bins, Dimension.Binning binning, Grouping.@Nullable Method method, boolean isTraced) {
    static Combinations combinations(int columns, int k) {
        return combinations(columns, k, "");
    }

    /** Refuses too many, and names this remedy first. */
    static Combinations combinations(int columns, int k, String remedy) {
        if (k > columns) {
            throw Arguments.bad("--k is " + k + ", but there " + (columns == 1 ? "is only " : "are only ")
                    + Wording.count(columns, "column") + " to combine; lower it, or choose more with --columns");
        }
        Combinations combinations = new Combinations(columns, k);
        combinations.count(remedy);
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
                method,
                context.budget(),
                context.reporter());
    }

    void trace(Combi finished, Reporter reporter) {
        if (isTraced) {
            reporter.trace(finished.trace());
        }
    }
}
