package org.adit.server.mining.objective;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Field;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Fisher;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;

/** The rate at which something is the case. Lane 1 counts how often it is. */
abstract class ProportionObjective implements Objective {
    static final int POSITIVES = 1;
    private static final BoundedSum ZERO_OR_ONE = new BoundedSum(1, 1);

    private final Cover population;
    private final Figures total;

    ProportionObjective(Cover population, Figures total) {
        this.population = population;
        this.total = total;
    }

    @Override
    public Cover population() {
        return population;
    }

    @Override
    public Figures total() {
        return total;
    }

    long positives() {
        return total.amount(POSITIVES);
    }

    @Override
    public double value(Figures figures) {
        return (double) figures.amount(POSITIVES) / figures.rows();
    }

    @Override
    public double gain(Figures part, Figures compared) {
        return ZERO_OR_ONE.gain(part, compared);
    }

    /** A search for low rates is one for high rates of the other rows. */
    @Override
    public Baseline baseline(Figures compared, int sign) {
        long rows = compared.rows();
        long positives = compared.amount(POSITIVES);
        return new Baseline(
                rows,
                (double) (sign > 0 ? positives : rows - positives),
                Math.sqrt((double) positives * (rows - positives)) / rows);
    }

    @Override
    public boolean meets(Quality.Need need) {
        return true;
    }

    @Override
    public boolean hasAdditiveGain() {
        return true;
    }

    @Override
    public Optional<BinBound> bound() {
        return Optional.of(ZERO_OR_ONE);
    }

    /** Draws the members anew at the same rate, which keeps the quick kernel for lanes that count. */
    @Override
    public Lanes shuffled(Cover rows, Figures figures, long seed) {
        return Lanes.of(Lane.count(Cover.sample(value(figures), seed)));
    }

    /** Fisher's exact test, on as many rows as the two sides are worth. */
    @Override
    public double pValue(Population rows, Cover inner, Cover outer, int sign) {
        Figures part = rows.figures(inner);
        Figures rest = rows.figures(outer).minus(part);
        Sides sides = rows.sides(inner, outer);
        long size = Math.round(sides.inside());
        long others = Math.round(sides.outside());
        // Rounding must not make the difference look larger.
        long inside = (long) Math.floor(favourable(part, sign) * ((double) size / part.rows()) + 1e-6);
        long outside = (long) Math.ceil(favourable(rest, sign) * ((double) others / rest.rows()) - 1e-6);
        return Fisher.p(inside, size, inside + outside, size + others);
    }

    private static long favourable(Figures figures, int sign) {
        return sign > 0 ? figures.amount(POSITIVES) : figures.rows() - figures.amount(POSITIVES);
    }

    /** Wilson's interval. */
    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        Figures figures = rows.figures(cover);
        double rate = value(figures);
        double prior = IntervalEstimate.Z_95 * IntervalEstimate.Z_95 / rows.observationsIn(cover);
        double centre = (rate + prior / 2) / (1 + prior);
        double margin = Math.sqrt(prior * (rate * (1 - rate) + prior / 4)) / (1 + prior);
        return new IntervalEstimate(rate, Math.clamp(centre - margin, 0, rate), Math.clamp(centre + margin, rate, 1));
    }

    /** The rows that the best guess from this column gets wrong, as a part of the rarer class. */
    @Override
    public double unexplainedBy(Attribute attribute, Histogram histogram) {
        IntToLongFunction mixed = bin -> Math.min(histogram.sum(bin), histogram.count(bin) - histogram.sum(bin));
        long rarer = Math.min(histogram.totalSum(), histogram.totalCount() - histogram.totalSum());
        long occupied = IntStream.range(0, histogram.size())
                .filter(bin -> histogram.count(bin) > 0)
                .count();
        // Tiny bins are pure by chance.
        double byValue = occupied * 10 > rarer && occupied > 2
                ? rarer
                : (double) IntStream.range(0, histogram.size()).mapToLong(mixed).sum();
        long positives = histogram.totalSum() - histogram.sum(Bins.MISSING);
        long others = histogram.totalCount() - histogram.count(Bins.MISSING) - positives;
        double byCut = rarer;
        long positivesBelow = 0;
        long othersBelow = 0;
        for (int bin = 1; attribute.isOrdered() && bin < histogram.size(); bin++) {
            long positivesAbove = positives - positivesBelow - histogram.sum(bin);
            long othersAbove = others - othersBelow - (histogram.count(bin) - histogram.sum(bin));
            // The cut may run through a bin of several values.
            long inside = attribute.bins().range(bin).isSingleValue() || 4 * mixed.applyAsLong(bin) > rarer
                    ? mixed.applyAsLong(bin)
                    : 0;
            byCut = Math.min(
                    byCut,
                    (double) Math.min(positivesBelow + othersAbove, othersBelow + positivesAbove)
                            + inside
                            + mixed.applyAsLong(Bins.MISSING));
            positivesBelow += histogram.sum(bin);
            othersBelow += histogram.count(bin) - histogram.sum(bin);
        }
        return Math.min(byValue, byCut) / rarer;
    }

    @Override
    public Field.Style valueStyle() {
        return Field.Style.PERCENT;
    }

    @Override
    public OptionalDouble shareOfTotal(Figures part) {
        return OptionalDouble.of((double) part.amount(POSITIVES) / positives());
    }

    @Override
    public double varianceAt(double value, Figures part) {
        return spreadAt(value, (double) part.rows()) / part.rows();
    }

    @Override
    public double variance(Population rows, Cover cover) {
        double observations = rows.observationsIn(cover);
        return spreadAt(value(rows.figures(cover)), observations) / observations;
    }

    /** Half an observation each way keeps a rate of 0 from looking certain. */
    private static double spreadAt(double rate, double observations) {
        double smoothed = (rate * observations + 0.5) / (observations + 1);
        return smoothed * (1 - smoothed);
    }

    @Override
    public boolean averagesOverParts() {
        return true;
    }

    @Override
    public boolean isProportion() {
        return true;
    }
}
