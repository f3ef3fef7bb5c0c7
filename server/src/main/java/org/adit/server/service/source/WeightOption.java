package org.adit.server.service.source;

import java.util.List;
import org.adit.protocol.Spelling;
import org.adit.protocol.condition.Cover;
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
    /** The columns that must be read for it, among all. */
    public List<String> needed(List<String> all) {
        return neededFor(weight, all);
    }

    static List<String> neededFor(@Nullable String expression, List<String> all) {
        return expression == null
                ? List.of()
                : Spelling.match(expression, all).map(List::of).orElse(all);
    }

    public Observations of(Source.Opened table, Cover where) {
        Observations rows = Observations.ofRows(table.data());
        return weight == null ? rows : rows.weightedBy(Formulas.column(weight, table.data()), where, table::locate);
    }
}
