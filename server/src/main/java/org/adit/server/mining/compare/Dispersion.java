package org.adit.server.mining.compare;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Objective;

/**
 * How much more, or less, figures vary from one side to the other than independent rows would make them.
 *
 * <p>Counted rows vary more, as {@link Wandering} and {@link RowSpread} have it. A table with one row for each kind of thing and period varies less than its
 * rows' spread suggests, as {@link PairedLevels} has it.
 */
interface Dispersion {
    /** So many observations leave no doubt of a variance. */
    double KNOWN = 1e9;

    /** What is tested in a test of all rows. */
    Cover NO_GROUP = Cover.ALL.difference(Cover.ALL);

    /** What multiplies the variance of some rows, in a test of a group. */
    double of(Cover rows, Cover tested);

    /** A shift of some rows whose variances are those of independent rows, with the variances that a test should take. */
    default Shift allowedFor(Shift shift, Cover rows, Cover tested) {
        double factor = of(rows, tested);
        return shift.inflated(factor, factor);
    }

    /** No rows have a smaller one. */
    double least();

    /** Whether it was learnt from cells, so that a group's own rows need not tell its variance. */
    boolean isFromCells();

    /** How many observations a variance from cells rests on, in a test of a group. */
    default double observations(Cover tested) {
        return KNOWN;
    }

    record Constant(double least, boolean isFromCells) implements Dispersion {
        static final Dispersion NONE = new Constant(1, false);

        /** Rows are taken to be paired only if their cells vary this much less than they might. */
        private static final double PAIRED = 0.1;

        @Override
        public double of(Cover rows, Cover tested) {
            return least;
        }

        /** Of the sizes of cells. Those of a real cause move further, so a quantile is taken: 0.708 is that of a normal score's square. */
        private static Dispersion ofSizes(TwoSides sides, PairedCells paired) {
            Collection<Shift> cells =
                    paired.between(sides.first(), sides.second(), false).values();
            if (cells.size() < PairedLevels.MIN_CELLS) {
                return NONE;
            }
            double caution = PairedCells.caution(cells.size());
            double factor = PairedCells.quantile(PairedCells.squaredScores(List.copyOf(cells)), 0.6) / 0.708 * caution;
            // Large cells move further than the typical one, in units of the overall spread.
            double[] squares = cells.stream()
                    .mapToDouble(cell -> cell.from() * cell.from())
                    .toArray();
            double level = Arrays.stream(squares).average().orElseThrow()
                    / Math.max(Double.MIN_NORMAL, PairedCells.quantile(squares, 0.5));
            // Cells that come and go are noise too, and so are the few that lack a row.
            double unpaired = 1
                    - 2.0
                            * cells.size()
                            / (paired.cellsOf(sides.first()).size()
                                    + paired.cellsOf(sides.second()).size());
            return factor < PAIRED / caution
                    ? new Constant(Math.clamp(2 * factor * Math.max(1, level) + 4 * unpaired, PAIRED, 1), true)
                    : NONE;
        }
    }

    /** The dispersion of the metric, and that of the denominators. */
    record Both(Dispersion ofValues, Dispersion ofShares) {}

    static Both of(TwoSides sides, List<Attribute> attributes) {
        Objective metric = sides.objective();
        PairedCells cells = new PairedCells(sides, attributes);
        if (metric.dispersionOfTrials().isPresent()) {
            return cells.areMostlyUnpaired()
                    ? new Both(new RowSpread(sides), RowSpread.ofShares(metric))
                    : new Both(new Wandering(sides, cells, true), new Wandering(sides, cells, false));
        }
        if (metric.isProportion()
                || sides.metric().data().table().rows() > PairedCells.MAX_CELLS
                || sides.metric().observations().units().isPresent()) {
            return new Both(Constant.NONE, Constant.NONE);
        }
        return new Both(
                metric.averagesOverParts() && cells.haveLikeSizes()
                        ? PairedLevels.of(sides, cells).orElse(Constant.NONE)
                        : Constant.NONE,
                Constant.ofSizes(sides, cells));
    }
}
