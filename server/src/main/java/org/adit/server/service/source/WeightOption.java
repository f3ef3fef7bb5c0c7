package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Totals;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.observation.Observations;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** The column that says how many rows each row stands for. */
public record WeightOption(
        @Option(
                flag = "--weight",
                label = "COL",
                order = 45,
                help = "Each row stands for this many rows. Fractional weights are those of a survey.")
        @Nullable
        String weight) {
    /** So many rows of counts nearly always have a small one among them. */
    private static final int MANY_ROWS = 1000;

    private static final int SMALL_COUNT = 5;

    /** The columns that must be read for it, among all. */
    public List<String> needed(List<String> all) {
        return neededFor(weight, all);
    }

    static List<String> neededFor(@Nullable String expression, List<String> all) {
        return expression == null
                ? List.of()
                : Spelling.match(expression, all).map(List::of).orElse(all);
    }

    /** Warns of whole weights that are probably no counts. */
    public Observations of(Source.Opened table, Cover where, Reporter reporter) {
        Observations rows = Observations.ofRows(table.data());
        if (weight == null) {
            return rows;
        }
        ColumnInfo column = Formulas.column(weight, table.data());
        Observations weighted = rows.weightedBy(column, where, table::locate);
        Totals weights = table.data()
                .totals(List.of(weighted.present(where)), column.name())
                .getFirst();
        if (weighted.scale().isWhole()
                && weights.count() >= MANY_ROWS
                && requireNonNull(weights.min()).toDouble() > SMALL_COUNT) {
            reporter.warn("each row counts as " + column.name()
                    + " rows, which makes tests far too certain if those are a survey's weights; in that case give --weight '"
                    + Quoting.name(column.name()) + " + 0.001'");
        }
        return weighted;
    }
}
