package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.result.Field;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The ratio of the sums of two columns, such as cost over revenue. Lane 1 sums the numerator and lane 2 the denominator.
 *
 * <p>Its errors are those of the residuals a - R b, where R is the ratio. A group is worth no more rows than its share of the
 * denominator, so that rows with little in the denominator, whose ratios swing widely, do not fill the search.
 */
final class RatioObjective implements Objective {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** Residuals below this part of the numerators are only rounding. */
    private static final double ROUNDING = 1e-13;

    private final String label;
    private final String numerator;
    private final String denominator;
    private final String totalName;
    private final String baseName;
    private final Cover population;
    private final PowerSums sums;
    private final PowerSums squares;
    private final Figures total;
    private final double overall;
    private final double deviation;
    private final boolean isPositive;
    private final double unevenness;

    RatioObjective(Aggregate top, Aggregate bottom, Cover population, Totals above, Totals below, Primitives data) {
        this.label = top.label() + "/" + bottom.label();
        this.numerator = top.numbers(0).name();
        this.denominator = bottom.numbers(0).name();
        this.totalName = top.totalName();
        this.baseName = bottom.totalName();
        this.population = population;
        PowerSums.Variable a = PowerSums.Variable.of(numerator, above, 0);
        PowerSums.Variable b = PowerSums.Variable.of(denominator, below, 0);
        this.sums = new PowerSums(a, b, 1);
        this.squares = new PowerSums(a, b, 2);
        Figures all =
                Histograms.figures(data, List.of(population), squares.lanes()).getFirst();
        this.total = Figures.of(all.rows(), all.amount(1), all.amount(2));
        this.overall = above.sum().divide(below.sum(), MathContext.DECIMAL128).doubleValue();
        this.deviation = Math.sqrt(residuals(squares, all, overall) / all.rows()) / squares.mean(all, 0, 1);
        this.unevenness = squares.mean(all, 0, 2) / Math.pow(squares.mean(all, 0, 1), 2);
        this.isPositive = overall > 0 && requireNonNull(above.min()).toDouble() >= 0;
        if (residuals(squares, all, overall) <= ROUNDING * squares.sum(all, 2, 0)) {
            throw TargetText.refusal(numerator + " is the same multiple of " + denominator
                    + " in every row, so no group can differ; choose a target that varies");
        }
    }

    /** The sum of the squares of a - ratio b. */
    static double residuals(PowerSums squares, Figures figures, double ratio) {
        return Math.max(
                0,
                squares.sum(figures, 2, 0)
                        - 2 * ratio * squares.sum(figures, 1, 1)
                        + ratio * ratio * squares.sum(figures, 0, 2));
    }

    PowerSums squares() {
        return squares;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Set<String> columns() {
        return Set.of(numerator, denominator);
    }

    @Override
    public Cover population() {
        return population;
    }

    @Override
    public Lanes lanes() {
        return sums.lanes();
    }

    @Override
    public Figures total() {
        return total;
    }

    @Override
    public double value(Figures figures) {
        return figures.amount(2) <= 0 ? Double.NaN : sums.sum(figures, 1, 0) / sums.sum(figures, 0, 1);
    }

    @Override
    public double overall() {
        return overall;
    }

    @Override
    public double size(Figures part, Figures compared) {
        return Math.clamp(
                (double) compared.rows() * part.amount(2) / Math.max(1, compared.amount(2)), 0, (double) part.rows());
    }

    @Override
    public double gain(Figures part, Figures compared) {
        double gap = value(part) - value(compared);
        return Double.isNaN(gap) ? 0 : compared.rows() * size(part, compared) * gap;
    }

    @Override
    public Baseline baseline(Figures compared, int sign) {
        return new Baseline(compared.rows(), overall * compared.rows(), deviation);
    }

    @Override
    public boolean meets(Quality.Need need) {
        return need == Quality.Need.NOTHING || (need == Quality.Need.NO_NEGATIVE_VALUES && isPositive);
    }

    @Override
    public double deviationWithin(Figures rule) {
        return deviation / 2;
    }

    /**
     * Two tests must agree, as for a mean. One takes the variance of all rows, and is fooled by a few extreme rows. Welch's takes
     * each side's own, and is fooled by their absence.
     */
    @Override
    public double pValue(Population rows, Cover inner, Cover outer, int sign) {
        Figures all = rows.sums(outer, squares.lanes());
        Figures part = rows.sums(inner, squares.lanes());
        Figures rest = all.minus(part);
        Sides sides = rows.sides(inner, outer);
        double ratio = value(all);
        double gap = Math.abs(value(part) - value(rest));
        double common = residuals(squares, all, ratio)
                / all.rows()
                / Math.pow(squares.mean(all, 0, 1), 2)
                * (part.rows() / size(part, all) / sides.inside() + rest.rows() / size(rest, all) / sides.outside());
        Spread inside = Spread.of(squares, part, value(part), sides.inside());
        Spread outside = Spread.of(squares, rest, value(rest), sides.outside());
        if (inside.freedom < 1 || outside.freedom <= 0 || !Double.isFinite(gap / common)) {
            return 1;
        }
        return Math.max(
                NORMAL.survivalProbability(gap / Math.sqrt(common)),
                MeanTest.welch(gap, inside.variance, inside.freedom, outside.variance, outside.freedom));
    }

    /** The variance of some rows' ratio by the delta method. A few rows with most of the denominator leave fewer degrees of freedom. */
    private record Spread(double variance, double freedom) {
        static Spread of(PowerSums sums, Figures side, double ratio, double observations) {
            double even = observations * Math.pow(sums.mean(side, 0, 1), 2) / sums.mean(side, 0, 2);
            return new Spread(
                    residuals(sums, side, ratio)
                            / Math.pow(sums.sum(side, 0, 1), 2)
                            * side.rows()
                            / observations
                            * even
                            / (even - 1),
                    even - 1);
        }
    }

    /** Lanes that are scaled to the rows themselves keep their digits beside far larger values in other rows. */
    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        PowerSums own = new PowerSums(
                PowerSums.Variable.of(numerator, rows.totals(cover, numerator), 0),
                PowerSums.Variable.of(denominator, rows.totals(cover, denominator), 0),
                2);
        double ratio = exactRatio(rows, cover);
        Spread spread = Spread.of(own, rows.sums(cover, own.lanes()), ratio, rows.observationsIn(cover));
        double margin = IntervalEstimate.factor(spread.freedom + 1)
                * (spread.freedom < 1 ? deviation : Math.sqrt(spread.variance));
        return new IntervalEstimate(ratio, isPositive ? Math.max(0, ratio - margin) : ratio - margin, ratio + margin);
    }

    private double exactRatio(Population rows, Cover cover) {
        BigDecimal below = rows.totals(cover, denominator).sum();
        return below.signum() == 0
                ? Double.NaN
                : rows.totals(cover, numerator)
                        .sum()
                        .divide(below, MathContext.DECIMAL128)
                        .doubleValue();
    }

    @Override
    public List<Finding> exact(List<Finding> findings, Quality quality, Population all) {
        return findings.stream()
                .map(finding -> finding.withValue(exactRatio(all, finding.rule()), all, quality))
                .filter(finding -> Math.abs(finding.value() - overall) > ROUNDING * Math.abs(overall))
                .toList();
    }

    @Override
    public double unexplainedBy(Attribute attribute, Histogram histogram) {
        return 1;
    }

    @Override
    public String valueName() {
        return "value";
    }

    @Override
    public String noun() {
        return "ratio";
    }

    @Override
    public Field.Style valueStyle() {
        return Field.Style.MEAN;
    }

    @Override
    public Map<String, Number> counts(Population rows, Cover cover) {
        Function<String, Number> sum = column -> {
            BigDecimal amount = rows.observations()
                    .scale()
                    .weightOf(rows.totals(cover, column).sum());
            boolean isWhole = amount.stripTrailingZeros().scale() <= 0
                    && amount.toBigInteger().bitLength() < Long.SIZE;
            return isWhole ? (Number) amount.longValue() : (Number) amount.doubleValue();
        };
        return named(sum.apply(numerator), sum.apply(denominator));
    }

    static Map<String, Number> named(Number numerator, Number denominator) {
        Map<String, Number> counts = new LinkedHashMap<>();
        counts.put("numerator", numerator);
        counts.put("denominator", denominator);
        return counts;
    }

    @Override
    public OptionalDouble shareOfTotal(Figures part) {
        return isPositive ? OptionalDouble.of((double) part.amount(1) / total.amount(1)) : OptionalDouble.empty();
    }

    @Override
    public String totalName() {
        return totalName;
    }

    @Override
    public String describe(Map<String, String> counts, String rows, String ratio) {
        return label + " over " + rows + " is " + ratio + " (" + counts.get("numerator") + " of "
                + counts.get("denominator") + ")";
    }

    @Override
    public double denominator(Figures figures) {
        return sums.sum(figures, 0, 1);
    }

    @Override
    public double unevenness() {
        return unevenness;
    }

    @Override
    public boolean averagesOverParts() {
        return true;
    }

    @Override
    public String baseName() {
        return baseName;
    }
}
