package org.adit.server.mining.compare;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Draws;

/**
 * The dispersion of counted rows. Real counts vary more than a binomial does, as the level of each cell wanders.
 *
 * <p>That shows in how far the typical cell moves from one side to the other. The cells of the group that is tested are left out
 * of that estimate, or else a large incident would pass for the usual noise. A second incident would still do so. But where a cell has
 * several rows on the first side, two random halves of them give another estimate, which limits the first.
 */
final class Wandering implements Dispersion {
    private static final int MIN_CELLS = 6;
    private static final double MEDIAN_OF_SQUARED_NORMAL = 0.455;

    /** Cells drift further between the sides than within one. They are allowed this many times the dispersion. */
    private static final double DRIFT = 2;

    /** The excess of small cells may as well come from trials in bursts, and then does not grow with a cell's size. */
    private static final double SMALL_PRECISION = 20;

    /** So it is taken to show at most this relative variance, which is that of levels that wander by a fifth. */
    private static final double USUAL_RELATIVE = 0.08;

    /** What is assumed without enough cells. */
    private static final Estimate USUAL = new Estimate(2, USUAL_RELATIVE);

    private final TwoSides sides;
    private final PairedCells cells;
    private final boolean ofValues;
    private final Map<List<Integer>, Shift> between;
    private final Optional<Estimate> within;

    /**
     * How cells vary.
     *
     * @param dispersion a typical one has this many times the variance of independent trials
     * @param relative the variance of its move as a share of its level's square, by which that grows with its {@link Shift#precision}
     */
    private record Estimate(double dispersion, double relative) {
        static Optional<Estimate> of(List<Shift> shifts) {
            if (shifts.size() < MIN_CELLS) {
                return Optional.empty();
            }
            // The larger half of the cells is most like a group.
            List<Shift> large = shifts.stream()
                    .sorted(Comparator.comparingDouble(Shift::precision).reversed())
                    .limit(Math.max(4 * MIN_CELLS, shifts.size() / 2))
                    .toList();
            double dispersion = PairedCells.quantile(PairedCells.squaredScores(large), 0.5) / MEDIAN_OF_SQUARED_NORMAL;
            double precision = large.get(large.size() / 2).precision();
            double relative = Math.max(0, dispersion - 1) * PairedCells.caution(large.size()) / precision;
            return Optional.of(new Estimate(
                    Math.max(1, dispersion),
                    precision < SMALL_PRECISION ? Math.min(USUAL_RELATIVE, relative) : relative));
        }

        double at(double other) {
            return Math.max(dispersion, 1 + relative * other);
        }
    }

    Wandering(TwoSides sides, PairedCells cells, boolean ofValues) {
        this.sides = sides;
        this.cells = cells;
        this.ofValues = ofValues;
        this.between = cells.between(sides.first(), sides.second(), ofValues);
        Cover half = Draws.sample(0.5, 0);
        // The sizes of two halves differ by how many rows each has drawn.
        this.within = ofValues
                ? Estimate.of(List.copyOf(cells.between(
                                sides.first().semijoin(half), sides.first().difference(half), true)
                        .values()))
                : Optional.empty();
    }

    @Override
    public double of(Cover rows, Cover tested) {
        Set<List<Integer>> own = cells.cellsOf(tested.semijoin(sides.second())).keySet();
        double precision = typicalPrecision(rows) * (ofValues ? flattening(rows) : 1);
        Optional<Double> ofOthers = Estimate.of(between.entrySet().stream()
                        .filter(cell -> !own.contains(cell.getKey()))
                        .map(Map.Entry::getValue)
                        .toList())
                .map(estimate -> estimate.at(precision));
        if (within.isPresent()) {
            double least = within.get().at(precision);
            return Math.clamp(ofOthers.orElse(DRIFT * least), least, DRIFT * least);
        }
        return ofOthers.orElse(Math.min(
                USUAL.at(precision),
                ofValues ? sides.objective().dispersionOfTrials().orElseThrow() : Double.POSITIVE_INFINITY));
    }

    /** That of the cell which a random success of these rows is in. */
    private double typicalPrecision(Cover rows) {
        double sum = 0;
        double squares = 0;
        for (Shift cell : cells.between(rows.semijoin(sides.first()), rows.semijoin(sides.second()), ofValues)
                .values()) {
            sum += cell.precision();
            squares += cell.precision() * cell.precision();
        }
        return sum == 0 ? 0 : squares / sum;
    }

    @Override
    public double least() {
        return 1;
    }

    @Override
    public boolean isFromCells() {
        return true;
    }

    /** Levels wander by factors, and a difference understates a large factor. This much less variance gives it the score of the factor's logarithm. */
    private double flattening(Cover rows) {
        double factor = sides.objective().value(sides.figures(rows, TwoSides.SECOND))
                / sides.objective().value(sides.figures(rows, TwoSides.FIRST));
        double flattening = Math.pow(2 * (factor - 1) / (factor + 1) / Math.log(factor), 2);
        return flattening > 0 ? flattening : 1;
    }
}
