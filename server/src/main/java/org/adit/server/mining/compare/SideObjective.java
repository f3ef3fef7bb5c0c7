package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Field;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Lets a beam search look for groups that differ from the other rows in how they go from one side to the other. A group's gain stands
 * for the standard score of that difference, in either direction.
 *
 * <p>The rows may be divided into strata. A group's earlier value is then taken with the mix of strata that it has later, so that a
 * shift between strata changes nothing.
 */
abstract class SideObjective implements Objective {
    /** Ranks by the standard score that {@link #gain} stands for. */
    static final Quality STANDARD_SCORE = new Quality() {
        @Override
        public String name() {
            return "z";
        }

        @Override
        public double strength(double rows, double gain, Baseline baseline) {
            return rows >= baseline.rows() ? 0 : gain / unit(rows, (double) baseline.rows());
        }

        @Override
        public Optional<String> meaning(String subject) {
            return Optional.empty();
        }
    };

    final TwoSides sides;
    final Objective metric;
    final Dispersion dispersion;
    final List<Cover> strata;
    private final PartedPrimitives parts;
    private final Figures total;
    private final boolean areApart;
    private final Population rows;

    /** The strata have no row in common, and together have all. */
    SideObjective(TwoSides sides, List<Cover> strata, Dispersion dispersion) {
        this.sides = sides;
        this.metric = sides.objective();
        this.dispersion = dispersion;
        this.strata = strata;
        this.parts = new PartedPrimitives(
                sides.metric().data(),
                Stream.of(sides.first(), sides.second())
                        .flatMap(side -> strata.stream().map(side::semijoin))
                        .toList(),
                metric.lanes());
        this.total = Histograms.figures(parts, List.of(metric.population()), parts.placeholder())
                .getFirst();
        this.areApart = total.rows() == metric.total().rows();
        this.rows = new Population(Observations.ofRows(parts), this);
    }

    /** The standard score of a group against the other rows, with its sign, as a search can tell it from their figures. */
    abstract double score(Figures group, Figures others);

    /** The same for a test, from the rows' own spread, their weights, their units and the dispersion. */
    abstract double testedScore(Cover group, Cover others);

    final Population rows() {
        return rows;
    }

    /** See {@link PartedPrimitives#rangesOf}. */
    final List<Cover> rangesOf(BinRequest bin, long size) {
        return parts.rangesOf(bin, size);
    }

    /** Counts a group, and tells the metric what it has on each side, which a test would otherwise count again. */
    final Figures figuresOf(Cover group) {
        Figures all = rows.figures(group);
        Figures first = onSide(all, TwoSides.FIRST);
        Figures second = onSide(all, TwoSides.SECOND);
        sides.metric().remember(group.semijoin(sides.first()), first);
        sides.metric().remember(group.semijoin(sides.second()), second);
        if (areApart) {
            sides.metric().remember(group, first.plus(second));
        }
        return all;
    }

    /** The rows of a group that fail a rule. Their figures are found by subtraction, as they are often most of the table. */
    final Cover without(Cover group, Cover rule) {
        List<Figures> both = rows.figures(List.of(group, group.semijoin(rule)));
        Cover others = group.difference(rule);
        rows.remember(others, both.getFirst().minus(both.getLast()));
        return others;
    }

    /** A group and all other rows may have the same score. This lifts that of the one which is to be reported. */
    static double preferred(double score, boolean wins) {
        return wins ? score * (1 + 1e-9) : score;
    }

    final Figures inStratum(Figures all, int side, int stratum) {
        return parts.inPart(all, side * strata.size() + stratum);
    }

    final Figures onSide(Figures all, int side) {
        Figures sum = inStratum(all, side, 0);
        for (int stratum = 1; stratum < strata.size(); stratum++) {
            sum = sum.plus(inStratum(all, side, stratum));
        }
        return sum;
    }

    /**
     * The metric on both sides. The earlier value has the later mix. A stratum that is new is taken to have changed as the others did, so
     * that a new version is not blamed for what hit every version. In a total it is taken not to have changed, as all of it is volume.
     * Rows that are all new have no shift, except in a total.
     */
    final Shift shiftOf(Figures all) {
        double weights = 0;
        double from = 0;
        double to = 0;
        double fromVariance = 0;
        double toVariance = 0;
        double newWeights = 0;
        double newSum = 0;
        for (int stratum = 0; stratum < strata.size(); stratum++) {
            Figures later = inStratum(all, TwoSides.SECOND, stratum);
            double weight = metric.denominator(later);
            if (weight > 0) {
                Figures earlier = inStratum(all, TwoSides.FIRST, stratum);
                double now = metric.value(later);
                double then = earlier.rows() == 0 ? Double.NaN : metric.value(earlier);
                if (Double.isNaN(then)) {
                    newWeights += weight;
                    newSum += weight * now;
                } else {
                    weights += weight;
                    to += weight * now;
                    from += weight * then;
                    fromVariance += weight * weight * metric.varianceAt((now + then) / 2, earlier);
                    toVariance += weight * weight * metric.varianceAt((now + then) / 2, later);
                }
            }
        }
        if (sides.isTotal()) {
            weights += newWeights;
            from += newSum;
            to += newSum;
        }
        double unit = sides.metric().countsPerRow() / (weights * weights);
        return new Shift(from / weights, to / weights, fromVariance * unit, toVariance * unit);
    }

    /**
     * The same for a test. Each side gets the larger of its own variance and that of both sides together, as a few extreme rows fool the
     * one and their absence the other.
     *
     * @param tested the group that the test is about
     */
    final Shift testedShiftOf(Cover group, Cover tested) {
        Shift shift = shiftOf(figuresOf(group));
        Population all = sides.metric();
        double[] factors = new double[2];
        for (int side = 0; side < factors.length && shift.fromVariance() > 0; side++) {
            Cover own = group.semijoin(sides.side(side));
            if (all.estimate(own).isEmpty()) {
                return new Shift(Double.NaN, Double.NaN, 0, 0);
            }
            double pooled = metric.variance(all, group) * all.observationsIn(group) / all.observationsIn(own);
            double searched = metric.varianceAt((shift.from() + shift.to()) / 2, all.figures(own)) * all.countsPerRow();
            factors[side] = Math.max(pooled, metric.variance(all, own)) / searched;
            // If a few rows on one side all succeed, and many on the other all fail, both variances are next to 0.
            if (metric.isProportion() && !dispersion.isFromCells()) {
                factors[side] = Math.max(1, factors[side]);
            }
        }
        return dispersion.allowedFor(shift.inflated(factors[0], factors[1]), group, tested);
    }

    /** The reported values, which for a quantile are not those of the search. */
    final Shift exactShiftOf(Cover group) {
        List<IntervalEstimate> both = Stream.of(sides.first(), sides.second())
                .flatMap(side -> sides.metric().estimate(group.semijoin(side)).stream())
                .toList();
        return both.size() < 2
                ? new Shift(Double.NaN, Double.NaN, 0, 0)
                : new Shift(
                        both.getFirst().value(),
                        both.getLast().value(),
                        both.getFirst().variance() + Double.MIN_NORMAL,
                        both.getLast().variance());
    }

    /** The chance of a score this large in one direction. A variance that rests on few observations is itself uncertain. */
    final double chanceOf(double score, Cover group) {
        boolean isKnown =
                metric.isProportion() && sides.metric().observations().units().isEmpty();
        double observations = dispersion.isFromCells()
                ? dispersion.observations(group)
                : isKnown ? Dispersion.KNOWN : freedomOf(group);
        return observations < 2 ? 1 : TDistribution.of(observations - 1).survivalProbability(Math.abs(score));
    }

    double freedomOf(Cover group) {
        return Math.min(
                sides.metric().observationsIn(group.semijoin(sides.first())),
                sides.metric().observationsIn(group.semijoin(sides.second())));
    }

    private static double unit(double size, double all) {
        return all * Math.sqrt(size * (1 - size / all));
    }

    @Override
    public final double gain(Figures part, Figures compared) {
        return part.rows() >= compared.rows()
                ? 0
                : Math.abs(score(part, compared.minus(part))) * unit((double) part.rows(), (double) compared.rows());
    }

    @Override
    public final Baseline baseline(Figures compared, int sign) {
        return new Baseline(compared.rows(), 0, 1);
    }

    @Override
    public final double pValue(Population population, Cover inner, Cover outer, int sign) {
        return chanceOf(testedScore(inner, outer.difference(inner)), inner);
    }

    @Override
    public final double value(Figures figures) {
        return shiftOf(figures).change();
    }

    @Override
    public final IntervalEstimate estimate(Population population, Cover cover) {
        return sides.difference(cover, 1).orElseThrow();
    }

    @Override
    public final String label() {
        return metric.label();
    }

    @Override
    public final Set<String> columns() {
        return metric.columns();
    }

    @Override
    public final Cover population() {
        return metric.population();
    }

    @Override
    public final Lanes lanes() {
        return parts.placeholder();
    }

    @Override
    public final Figures total() {
        return total;
    }

    @Override
    public final String valueName() {
        return "difference";
    }

    @Override
    public final Field.Style valueStyle() {
        return metric.valueStyle();
    }
}
