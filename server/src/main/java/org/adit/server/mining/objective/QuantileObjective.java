package org.adit.server.mining.objective;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Quantiles;
import org.adit.server.mining.objective.quality.Quality;

/**
 * The smallest value that has a given share of the rows at or below it.
 *
 * <p>A quantile does not add up over rows. But a group's quantile is above the overall one just if more of its rows than usual
 * lie beyond that, so groups are searched and tested by this rate. Their exact quantiles are read for the findings alone.
 */
final class QuantileObjective extends ProportionObjective {
    /** The chance that a 95% interval may miss on each side. */
    private static final double TAIL = 0.025;

    private final String label;
    private final String noun;
    private final String column;
    private final BigDecimal share;
    private final Cover beyond;
    private final double lowest;
    private final double overall;
    private final double highest;
    private final boolean isPositive;

    private QuantileObjective(
            Aggregate call,
            String column,
            BigDecimal share,
            Cover population,
            Cover beyond,
            Figures total,
            List<Value> lowestOverallAndHighest) {
        super(population, total);
        this.label = call.label();
        this.noun = call.function().equals("quantile") ? "quantile" : call.function();
        this.column = column;
        this.share = share;
        this.beyond = beyond;
        this.lowest = number(lowestOverallAndHighest.get(0));
        this.overall = number(lowestOverallAndHighest.get(1));
        this.highest = number(lowestOverallAndHighest.get(2));
        this.isPositive = overall > 0 && lowest >= 0;
    }

    static List<Objective> read(TargetText target) {
        Aggregate call = Aggregate.of(target)
                .filter(one -> one.function().matches("median|quantile|p[\\d.]+"))
                .orElse(null);
        if (call == null) {
            return List.of();
        }
        BigDecimal share = shareOf(call);
        ColumnInfo column = call.numbers(0);
        TargetText.ValuedRows rows = target.rowsWithValues(List.of(column));
        target.requireFinite(rows.cover(), column);
        List<Value> values = Quantiles.atRanks(
                target.data(), rows.cover(), column.name(), total -> new long[] {0, rank(share, total), total - 1});
        List<Cover> sides = Stream.of(Operator.ABOVE, Operator.AT_LEAST)
                .map(operator -> Cover.select(Condition.of(column.name(), operator, values.get(1))))
                .toList();
        long[] counts =
                target.data().count(sides.stream().map(rows.cover()::semijoin).toList());
        // Many rows may tie at the quantile. They go to the side that leaves the nearest to its share beyond it.
        int side = Stream.of(0, 1)
                .filter(at -> counts[at] > 0 && counts[at] < rows.count())
                .min(Comparator.comparingDouble(
                        at -> Math.abs((double) counts[at] / rows.count() - (1 - share.doubleValue()))))
                .orElseThrow(() -> TargetText.singleValue(column.name(), values.get(1)));
        return List.of(new QuantileObjective(
                call,
                column.name(),
                share,
                rows.cover(),
                sides.get(side),
                Figures.of(rows.count(), counts[side]),
                values));
    }

    private static BigDecimal shareOf(Aggregate call) {
        boolean isGiven = call.function().equals("quantile");
        call.requireArguments(isGiven ? 2 : 1);
        BigDecimal share = isGiven
                ? call.constant(1)
                : call.function().equals("median")
                        ? new BigDecimal("0.5")
                        : new BigDecimal(call.function().substring(1)).movePointLeft(2);
        if (share.signum() <= 0 || share.compareTo(BigDecimal.ONE) >= 0) {
            throw TargetText.refusal(
                    "a quantile needs a share between 0 and 1, as in p95(x) or quantile(x, 0.999), not "
                            + share.stripTrailingZeros().toPlainString());
        }
        return share;
    }

    private static long rank(BigDecimal share, long total) {
        return share.multiply(BigDecimal.valueOf(total))
                        .setScale(0, RoundingMode.CEILING)
                        .longValue()
                - 1;
    }

    private static double number(Value value) {
        return ((Value.Numeric) value).toDouble();
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Set<String> columns() {
        return Set.of(column);
    }

    @Override
    public Lanes lanes() {
        return Lanes.of(Lane.count(beyond));
    }

    @Override
    public double overall() {
        return overall;
    }

    @Override
    public boolean meets(Quality.Need need) {
        return need == Quality.Need.NOTHING;
    }

    @Override
    public boolean hasLift() {
        return isPositive;
    }

    @Override
    public double exactValue(Primitives data, Cover rows, Figures figures) {
        return Quantiles.atRanks(data, rows, column, total -> new long[] {rank(share, total)}).stream()
                .mapToDouble(QuantileObjective::number)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The interval lies between two of the rows' values, whose ranks follow from the binomial distribution. Few rows may
     * well all lie on one side of the true quantile, and then only the extreme of all rows bounds it on the other. */
    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        double observations = rows.observationsIn(cover);
        double margin =
                IntervalEstimate.Z_95 * Math.sqrt(share.doubleValue() * (1 - share.doubleValue()) / observations)
                        + 0.5 / observations;
        List<Value> values = Quantiles.atRanks(rows.data(), rows.rowsOf(cover), column, total -> {
            long rank = rank(share, total);
            return new long[] {rank - Math.round(margin * total), rank, rank + Math.round(margin * total)};
        });
        return new IntervalEstimate(
                number(values.get(1)),
                Math.pow(1 - share.doubleValue(), observations) > TAIL ? lowest : number(values.get(0)),
                Math.pow(share.doubleValue(), observations) > TAIL ? highest : number(values.get(2)));
    }

    /** With ties, a group can have more rows beyond the overall quantile and yet the same quantile. It is no finding. */
    @Override
    public List<Finding> exact(List<Finding> findings, Quality quality, Population all) {
        return findings.stream()
                .map(finding -> finding.withValue(
                        exactValue(all.data(), all.rowsOf(finding.rule()), finding.figures()), all, quality))
                .filter(finding -> (finding.value() - overall) * gain(finding.figures(), total()) > 0)
                .toList();
    }

    @Override
    public OptionalDouble shareOfTotal(Figures part) {
        return OptionalDouble.empty();
    }

    @Override
    public String valueName() {
        return "value";
    }

    @Override
    public String noun() {
        return noun;
    }

    @Override
    public Field.Style valueStyle() {
        return Field.Style.MEAN;
    }

    @Override
    public boolean averagesOverParts() {
        return false;
    }
}
