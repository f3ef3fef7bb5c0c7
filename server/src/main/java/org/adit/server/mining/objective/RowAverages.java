package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.observation.Observations;

/** Warns of a mean of numbers that are averages themselves, such as the conversion rates of counted rows. */
public final class RowAverages {
    /** Rows of as many identical fractions are rarely counts. */
    private static final int MANY_COPIES = 5;

    private RowAverages() {}

    /** Whole weights repeat a row's average, and so hide all the spread that it was taken over. */
    public static void warnIfRepeated(Observations observations, ColumnInfo column, Cover rows, Reporter reporter) {
        String weight = observations.weight().orElse(null);
        if (weight == null || !observations.scale().isWhole()) {
            return;
        }
        Primitives table = observations.table();
        long count = table.count(List.of(observations.present(rows)))[0];
        if (quotient(column, table)
                        .filter(call -> call.arguments().getLast().columns().contains(weight))
                        .isPresent()
                || (2 * column.distinct() > count
                        && observations.rowsOf(rows).doubleValue() >= (double) MANY_COPIES * count
                        && !ColumnProfile.holdsWholeNumbers(table, rows, column.name()))) {
            reporter.warn("each row counts as " + weight + " rows with the very same " + column.name()
                    + "; if that is their average, chance differences look certain, so give --weight '"
                    + Quoting.name(weight) + " + 0.001'");
        }
    }

    /** The mean of the rows' rates is not the overall rate, unless all have as many trials. */
    static void warnIfOfRates(TargetText target, ColumnInfo column, Cover rows) {
        Primitives data = target.data();
        List<Formula> parts =
                quotient(column, data).map(Formula.Call::arguments).orElse(List.of());
        if (target.observations().isWeighted()
                || parts.isEmpty()
                || !parts.stream().allMatch(Formula.Column.class::isInstance)) {
            return;
        }
        List<ColumnInfo> columns = Formulas.columns(parts, data);
        Totals above = data.totals(List.of(rows), columns.getFirst().name()).getFirst();
        Totals below = data.totals(List.of(rows), columns.getLast().name()).getFirst();
        if (requireNonNull(below.min()).compareTo(requireNonNull(below.max())) < 0
                && RatioReader.areTrials(data, rows, columns.getFirst(), above, columns.getLast(), below)) {
            target.reporter()
                    .warn("the mean of " + column.name() + " gives each row the same say, whatever its "
                            + columns.getLast().name() + "; for the overall rate give --target 'sum("
                            + parts.getFirst() + ")/sum(" + parts.getLast() + ")'");
        }
    }

    /** The column's formula, if it divides by something that varies. */
    static Optional<Formula.Call> quotient(ColumnInfo column, Primitives data) {
        return Formulas.definitions(data).get(column.name()) instanceof Formula.Call call
                        && call.operation() == Operation.DIVIDE
                        && !call.arguments().getLast().columns().isEmpty()
                ? Optional.of(call)
                : Optional.empty();
    }
}
