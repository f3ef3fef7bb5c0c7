package org.adit.server.mining.rules;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.rules.quality.Quality;

/**
 * The mean of a column of numbers. The search sums it in fixed point, as finely as 62 bits allow; the rules that it
 * chooses are then summed again exactly.
 */
public record MeanTarget(String column, Cover population, Totals totals) implements Target {
    private static final int SUM_BITS = 62;
    private static final double ROUNDING = 1e-14;

    @Override
    public Set<String> columns() {
        return Set.of(column);
    }

    @Override
    public String label() {
        return column;
    }

    /** A ratio of means says nothing when values can be negative. */
    @Override
    public boolean hasLift() {
        return origin().toDouble() >= 0;
    }

    @Override
    public Measure measure() {
        return new Measure.Sum(column, origin(), scale());
    }

    private Value.Numeric origin() {
        return requireNonNull(totals.min());
    }

    double range() {
        return requireNonNull(totals.max())
                .toBigDecimal()
                .subtract(origin().toBigDecimal())
                .doubleValue();
    }

    private int scale() {
        return SUM_BITS - 1 - Math.getExponent(range() * totals.count());
    }

    @Override
    public double maxWeight() {
        return Math.ceil(Math.scalb(range(), scale()));
    }

    @Override
    public Baseline baseline() {
        BigDecimal aboveOrigin =
                totals.sum().subtract(origin().toBigDecimal().multiply(BigDecimal.valueOf(totals.count())));
        return new Baseline(
                totals.count(),
                Math.scalb(aboveOrigin.doubleValue(), scale()),
                Math.scalb(totals.deviation(), scale()));
    }

    @Override
    public double overallMean() {
        return totals.mean().doubleValue();
    }

    @Override
    public List<Finding> report(List<Rule> rules, Quality quality, Primitives data) {
        List<Totals> exact = data.totals(
                rules.stream().map(rule -> population.semijoin(rule.cover())).toList(), column);
        Baseline baseline = new Baseline(totals.count(), totals.sum().doubleValue(), totals.deviation());
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            Totals inside = exact.get(i);
            BigDecimal gain = inside.sum()
                    .multiply(BigDecimal.valueOf(totals.count()))
                    .subtract(totals.sum().multiply(BigDecimal.valueOf(inside.count())));

            double mean = inside.mean().doubleValue();
            // Decimals that are equal on paper can differ in their last bits, which is no finding.
            if (Math.abs(gain.doubleValue()) > ROUNDING * range() * inside.count() * totals.count()) {
                findings.add(new Finding(
                        rules.get(i).cover(),
                        inside.count(),
                        0,
                        mean,
                        quality.reported((double) inside.count(), gain.doubleValue(), baseline, mean)));
            }
        }
        return findings;
    }

    @Override
    public double meanOf(long sum, long count) {
        return origin().toDouble() + Math.scalb((double) sum / count, -scale());
    }
}
