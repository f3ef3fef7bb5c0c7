package org.adit.server.mining.rules.trust;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Fisher;
import org.adit.server.mining.rules.Figures;
import org.adit.server.mining.rules.MeanTarget;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Target;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Tests and intervals for the covers of one population, before any allowance for a search. One thread calls. */
public final class Evidence {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    /** For 95% intervals. */
    public static final double Z_95 = 1.959963984540054;

    private final Population population;
    private final Target target;
    private final Map<Cover, Totals> totals = new HashMap<>();

    /** A rate or a mean, with its 95% interval. */
    public record Estimate(long rows, double mean, double low, double high) {}

    public Evidence(Population population, Target target) {
        this.population = population;
        this.target = target;
    }

    /** The chance that so many rows drawn from {@code outer} lie as far in this direction as its part {@code inner} does. */
    public double pValue(Cover inner, Cover outer, int sign) {
        List<Figures> both = population.figures(List.of(inner, outer));
        Figures in = both.getFirst();
        Figures all = both.getLast();
        if (in.rows() == 0 || in.rows() == all.rows() || sign * (in.mean() - all.mean()) <= 0) {
            return 1;
        }
        if (target instanceof MeanTarget mean) {
            return ofMeans(totalsOf(inner, mean), totalsOf(outer, mean));
        }
        return sign > 0
                ? Fisher.p(in.sum(), in.rows(), all.sum(), all.rows())
                : Fisher.p(in.rows() - in.sum(), in.rows(), all.rows() - all.sum(), all.rows());
    }

    /**
     * On a skewed target, a test with the common variance is fooled by a few extreme rows, and Welch's by their absence.
     * So both must agree.
     */
    private static double ofMeans(Totals inner, Totals outer) {
        double size = (double) inner.count();
        double rest = outer.count() - size;
        if (size < 2 || outer.deviation() == 0) {
            return 1;
        }
        double gap = Math.abs(inner.mean().subtract(outer.mean()).doubleValue()) * outer.count() / rest;
        double variance = outer.deviation() * outer.deviation() * outer.count() / (outer.count() - 1);
        double common = NORMAL.survivalProbability(gap / Math.sqrt(variance * (1 / size + 1 / rest)));
        double squaresIn = inner.deviation() * inner.deviation() * size;
        double squaresOut =
                Math.max(0, variance * (outer.count() - 1) - squaresIn - gap * gap * size * rest / outer.count());
        double errorIn = squaresIn / (size - 1) / size;
        double errorOut = rest < 2 ? variance : squaresOut / (rest - 1) / rest;
        if (errorIn + errorOut == 0) {
            return common;
        }
        double shareIn = errorIn / (errorIn + errorOut);
        double freedom = 1 / (shareIn * shareIn / (size - 1) + (1 - shareIn) * (1 - shareIn) / Math.max(1, rest - 1));
        return Math.max(common, TDistribution.of(freedom).survivalProbability(gap / Math.sqrt(errorIn + errorOut)));
    }

    /** The upper tail of a standard score. */
    static double tailOf(double z) {
        return NORMAL.survivalProbability(z);
    }

    /** Wilson's interval for a rate, and Student's for a mean. Nothing for a cover without rows. */
    public Optional<Estimate> estimate(Cover cover) {
        Figures figures = population.figures(cover);
        double size = (double) figures.rows();
        if (size == 0) {
            return Optional.empty();
        }
        if (target instanceof MeanTarget mean) {
            Totals inside = totalsOf(cover, mean);
            double margin = size < 2
                    ? Z_95 * mean.totals().deviation()
                    : TDistribution.of(size - 1).inverseSurvivalProbability(0.025)
                            * inside.deviation()
                            / Math.sqrt(size - 1);
            double centre = inside.mean().doubleValue();
            return Optional.of(new Estimate(
                    figures.rows(),
                    centre,
                    Math.max(
                            centre - margin, requireNonNull(mean.totals().min()).toDouble()),
                    Math.min(
                            centre + margin, requireNonNull(mean.totals().max()).toDouble())));
        }
        double rate = figures.mean();
        double prior = Z_95 * Z_95 / size;
        double centre = (rate + prior / 2) / (1 + prior);
        double margin = Math.sqrt(prior * (rate * (1 - rate) + prior / 4)) / (1 + prior);
        return Optional.of(new Estimate(
                figures.rows(), rate, Math.clamp(centre - margin, 0, rate), Math.clamp(centre + margin, rate, 1)));
    }

    private Totals totalsOf(Cover cover, MeanTarget mean) {
        Cover rows = population.rowsOf(cover);
        return rows.equals(mean.population())
                ? mean.totals()
                : totals.computeIfAbsent(
                        rows,
                        absent -> population
                                .data()
                                .totals(List.of(rows), mean.column())
                                .getFirst());
    }
}
