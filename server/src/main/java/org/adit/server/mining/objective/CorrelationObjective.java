package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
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

/** Pearson's correlation of two columns. The search sums both, their squares and their product; tests also sum third and fourth powers. */
final class CorrelationObjective implements Objective {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** A variance below this part of the mean square is only rounding. */
    private static final double ROUNDING = 1e-11;

    /** Fisher's transformation has the variance of this many fewer observations. */
    private static final int LOST = 3;

    private final String label;
    private final String x;
    private final String y;
    private final Cover population;
    private final PowerSums squares;
    private final PowerSums fourths;
    private final Figures total;
    private final double deviation;

    private CorrelationObjective(String label, String x, String y, Cover population, Primitives data) {
        this.label = label;
        this.x = x;
        this.y = y;
        this.population = population;
        List<PowerSums.Variable> both = Stream.of(x, y)
                .map(column -> {
                    Totals totals = data.totals(List.of(population), column).getFirst();
                    if (totals.deviation() == 0) {
                        throw TargetText.singleValue(column, requireNonNull(totals.min()));
                    }
                    return PowerSums.Variable.centred(column, totals);
                })
                .toList();
        this.squares = new PowerSums(both.getFirst(), both.getLast(), 2);
        this.fourths = new PowerSums(both.getFirst(), both.getLast(), 4);
        Figures all =
                Histograms.figures(data, List.of(population), fourths.lanes()).getFirst();
        this.total = Figures.of(IntStream.range(0, squares.lanes().size())
                .mapToLong(all::amount)
                .toArray());
        double overall = value(total);
        if (!(Math.abs(overall) < 1 - ROUNDING)) {
            throw TargetText.refusal(
                    x + " and " + y + " lie on one straight line, so no group can differ; choose other columns");
        }
        this.deviation = Math.sqrt(Math.max(variance(fourths, all, overall), Math.pow(1 - overall * overall, 2)));
    }

    static List<Objective> read(TargetText target) {
        Aggregate call = Aggregate.of(target)
                .filter(one -> one.function().equals("corr"))
                .orElse(null);
        if (call == null) {
            return List.of();
        }
        call.requireArguments(2);
        List<ColumnInfo> both = List.of(call.numbers(0), call.numbers(1));
        return List.of(new CorrelationObjective(
                call.label(),
                both.getFirst().name(),
                both.getLast().name(),
                target.rowsWithValues(both).cover(),
                target.data()));
    }

    private static double correlation(PowerSums sums, Figures figures) {
        double meanX = sums.mean(figures, 1, 0);
        double meanY = sums.mean(figures, 0, 1);
        double squareX = sums.mean(figures, 2, 0);
        double squareY = sums.mean(figures, 0, 2);
        double ofX = squareX - meanX * meanX;
        double ofY = squareY - meanY * meanY;
        boolean varies =
                ofX > ROUNDING * squareX + sums.roundingOf(2, 0) && ofY > ROUNDING * squareY + sums.roundingOf(0, 2);
        return varies
                ? Math.clamp((sums.mean(figures, 1, 1) - meanX * meanY) / Math.sqrt(ofX * ofY), -1, 1)
                : Double.NaN;
    }

    /** The mean square of u v - r (u^2 + v^2) / 2 for standardised u and v, which is what one row adds to the error if r is true. */
    private static double variance(PowerSums sums, Figures figures, double r) {
        double ofX = sums.central(figures, 2, 0);
        double ofY = sums.central(figures, 0, 2);
        double both = sums.central(figures, 2, 2) / (ofX * ofY);
        double mixed = (sums.central(figures, 3, 1) / ofX + sums.central(figures, 1, 3) / ofY) / Math.sqrt(ofX * ofY);
        double own = sums.central(figures, 4, 0) / (ofX * ofX) + sums.central(figures, 0, 4) / (ofY * ofY);
        return Math.max(0, both - r * mixed + r * r / 4 * (own + 2 * both));
    }

    private static double fisher(double r) {
        return 0.5 * Math.log((1 + r + ROUNDING) / (1 - r + ROUNDING));
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Set<String> columns() {
        return Set.of(x, y);
    }

    @Override
    public Cover population() {
        return population;
    }

    @Override
    public Lanes lanes() {
        return squares.lanes();
    }

    @Override
    public Figures total() {
        return total;
    }

    @Override
    public double value(Figures figures) {
        return correlation(squares, figures);
    }

    @Override
    public double gain(Figures part, Figures compared) {
        double gap = value(part) - value(compared);
        return Double.isNaN(gap) ? 0 : gap * part.rows() * compared.rows();
    }

    @Override
    public Baseline baseline(Figures compared, int sign) {
        return new Baseline(compared.rows(), overall() * compared.rows(), deviation);
    }

    @Override
    public double deviationWithin(Figures rule) {
        return deviation / 2;
    }

    /**
     * Fisher's test assumes normal columns, and one pair of extreme values fools it. So a test with each side's own fourth moments
     * must agree, in which no single row can make a large score.
     */
    @Override
    public double pValue(Population rows, Cover inner, Cover outer, int sign) {
        Figures all = rows.sums(outer, fourths.lanes());
        Figures part = rows.sums(inner, fourths.lanes());
        Figures rest = all.minus(part);
        Sides sides = rows.sides(inner, outer);
        double inside = value(part);
        double outside = value(rest);
        double byFisher = sign
                * (fisher(inside) - fisher(outside))
                / Math.sqrt(1 / (sides.inside() - LOST) + 1 / (sides.outside() - LOST));
        double common = (inside * part.rows() + outside * rest.rows()) / all.rows();
        double byMoments = sign
                * (inside - outside)
                / Math.sqrt(variance(fourths, part, common) / sides.inside()
                        + variance(fourths, rest, common) / sides.outside());
        double score = Math.min(byFisher, byMoments);
        return Math.min(sides.inside(), sides.outside()) <= LOST || Double.isNaN(score)
                ? 1
                : NORMAL.survivalProbability(score);
    }

    /** Fisher's interval, widened if the rows have heavier tails than normal ones. Sums around the rows' own means keep every digit. */
    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        PowerSums own = new PowerSums(
                PowerSums.Variable.centred(x, rows.totals(cover, x)),
                PowerSums.Variable.centred(y, rows.totals(cover, y)),
                4);
        Figures figures = rows.sums(cover, own.lanes());
        double r = correlation(own, figures);
        double observations = rows.observationsIn(cover);
        if (Double.isNaN(r) || observations <= LOST || Math.abs(r) >= 1 - ROUNDING) {
            return new IntervalEstimate(r, observations <= LOST ? -1 : r, observations <= LOST ? 1 : r);
        }
        double margin = IntervalEstimate.Z_95
                * Math.sqrt(Math.max(1, variance(own, figures, r) / Math.pow(1 - r * r, 2)) / (observations - LOST));
        return new IntervalEstimate(r, Math.tanh(fisher(r) - margin), Math.tanh(fisher(r) + margin));
    }

    @Override
    public List<Finding> exact(List<Finding> findings, Quality quality, Population all) {
        return findings.stream()
                .map(finding -> finding.withValue(estimate(all, finding.rule()).value(), all, quality))
                .filter(finding -> !Double.isNaN(finding.value()))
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
        return "correlation";
    }

    @Override
    public Field.Style valueStyle() {
        return Field.Style.FRACTION;
    }

    @Override
    public boolean mayHaveValue(Figures figures) {
        return true;
    }
}
