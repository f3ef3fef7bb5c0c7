package org.adit.server.mining.compare;

import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/** The dispersion of counted rows that have no partner on the other side, such as single adverts. Each row is one observation. */
record RowSpread(TwoSides sides) implements Dispersion {
    /** Trials come and go a row at a time, so a share varies by the size of the row that a random trial is in. */
    static Dispersion ofShares(Objective trials) {
        Objective rows = trials.ofRows();
        return new Constant(
                Math.max(
                        1,
                        rows.unevenness() * trials.total().rows() / rows.total().rows()),
                true);
    }

    /** That of all rows, or the group's own if it is larger, as it is where a few rows hold most of the trials. */
    @Override
    public double of(Cover rows, Cover tested) {
        Figures figures = sides.metric().figures(rows);
        Objective metric = sides.objective();
        double own = sides.metric()
                .estimate(rows)
                .map(estimate -> estimate.variance() / metric.varianceAt(metric.value(figures), figures))
                .orElse(1.0);
        return Double.isFinite(own) ? Math.max(least(), own) : least();
    }

    @Override
    public double least() {
        return sides.objective().dispersionOfTrials().orElseThrow();
    }

    @Override
    public boolean isFromCells() {
        return true;
    }
}
