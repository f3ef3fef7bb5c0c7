package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.result.Field;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;

/**
 * The mean of a column of numbers. Lane 1 sums each value's distance from the smallest one, in fixed point and as finely
 * as 62 bits allow. Findings, tests and intervals use exact sums, which are taken only for the few rules that get so far.
 */
final class MeanObjective implements Objective {
    /** Decimals that are equal on paper can differ by this part of their range, which is no finding. */
    private static final double ROUNDING = 1e-14;

    /** Squares of larger or smaller spreads leave the range of a double. */
    private static final double MAX_RANGE = 1e140;

    /** In fewer rows, one value may well dominate by chance. */
    private static final int MIN_ROWS_FOR_OUTLIER = 20;

    private final String column;
    private final Cover population;
    private final Totals totals;
    private final Value.Numeric min;
    private final Value.Numeric max;
    private final double range;
    private final int scale;
    private final BoundedSum sum;
    private final Figures total;
    private final double overall;

    /** A total of prices per area means nothing. */
    private final boolean addsUp;

    private MeanObjective(String column, Cover population, Totals totals, boolean addsUp) {
        this.addsUp = addsUp;
        this.column = column;
        this.population = population;
        this.totals = totals;
        this.min = requireNonNull(totals.min());
        this.max = requireNonNull(totals.max());

        this.range = max.toBigDecimal().subtract(min.toBigDecimal()).doubleValue();
        if (range > MAX_RANGE || (range != 0 && range < 1 / MAX_RANGE)) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the values of " + column
                            + " span more than 1e140 or less than 1e-140; rescale them, or leave outliers out with --where");
        }
        this.scale = Amounts.scaleFor(range * totals.count());
        this.sum = new BoundedSum(Math.ceil(Math.scalb(range, scale)), Math.scalb(1.0, -scale));
        BigDecimal aboveMin = totals.sum().subtract(min.toBigDecimal().multiply(BigDecimal.valueOf(totals.count())));
        this.total = Figures.of(totals.count(), (long) Math.scalb(aboveMin.doubleValue(), scale));
        this.overall = totals.mean().doubleValue();
    }

    /** Reads a column or an expression of numbers. */
    static List<Objective> read(TargetText target) {
        Aggregate call = Aggregate.of(target)
                .filter(one -> one.function().matches("mean|avg"))
                .orElse(null);
        if (call != null) {
            call.requireArguments(1);
            Formula argument = call.arguments().getFirst();
            return argument.type() == ColumnType.BOOLEAN
                    ? List.of(RateReader.ofCondition(target, Formulas.cover(argument, target.data())))
                    : List.of(of(call.numbers(0), target));
        }
        return target.asColumn()
                .filter(named -> named.type() == ColumnType.NUMBER)
                .map(named -> List.of(of(named, target)))
                .orElse(List.of());
    }

    static Objective of(ColumnInfo column, TargetText target) {
        MeanObjective mean = ofAnySpread(column, target);
        if (mean.range == 0) {
            throw TargetText.singleValue(column.name(), mean.min);
        }
        RowAverages.warnIfOfRates(target, column, mean.population);
        RowAverages.warnIfRepeated(target.observations(), column, mean.population, target.reporter());
        return mean;
    }

    /** The column may have a single value, as in the count {@code sum(1)}. */
    static MeanObjective ofAnySpread(ColumnInfo column, TargetText target) {
        Cover rows = target.rowsWithValues(List.of(column)).cover();
        return new MeanObjective(
                column.name(),
                rows,
                target.data().totals(List.of(rows), column.name()).getFirst(),
                RowAverages.quotient(column, target.data()).isEmpty());
    }

    @Override
    public String label() {
        return column;
    }

    @Override
    public Set<String> columns() {
        return Set.of(column);
    }

    @Override
    public Cover population() {
        return population;
    }

    @Override
    public Lanes lanes() {
        return Lanes.of(Lane.sum(column, min, scale));
    }

    @Override
    public Figures total() {
        return total;
    }

    @Override
    public double value(Figures figures) {
        return min.toDouble() + Math.scalb((double) figures.amount(1) / figures.rows(), -scale);
    }

    @Override
    public double overall() {
        return overall;
    }

    @Override
    public double gain(Figures part, Figures compared) {
        return sum.gain(part, compared);
    }

    /** The level and the spread of all rows stand in for those of a part, as they change no order among rules. */
    @Override
    public Baseline baseline(Figures compared, int sign) {
        return new Baseline(compared.rows(), overall * compared.rows(), totals.deviation());
    }

    @Override
    public boolean meets(Quality.Need need) {
        return need == Quality.Need.NOTHING || (need == Quality.Need.NO_NEGATIVE_VALUES && min.toDouble() >= 0);
    }

    @Override
    public boolean hasAdditiveGain() {
        return true;
    }

    @Override
    public Optional<BinBound> bound() {
        return Optional.of(sum);
    }

    /** No lane tells the spread inside a rule, and it may be well below the overall one. */
    @Override
    public double deviationWithin(Figures rule) {
        return totals.deviation() / 2;
    }

    @Override
    public double pValue(Population rows, Cover inner, Cover outer, int sign) {
        return MeanTest.pValue(totalsOf(rows, inner), totalsOf(rows, outer), rows.sides(inner, outer));
    }

    /** Student's interval, kept within the column's values. */
    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        Totals inside = totalsOf(rows, cover);
        double size = rows.observationsIn(cover);
        double margin = IntervalEstimate.factor(size)
                * (size < 2 ? totals.deviation() : inside.deviation() / Math.sqrt(size - 1));
        double mean = inside.mean().doubleValue();
        return new IntervalEstimate(
                mean, Math.max(mean - margin, min.toDouble()), Math.min(mean + margin, max.toDouble()));
    }

    private Totals totalsOf(Population rows, Cover cover) {
        return rows.rowsOf(cover).equals(population) ? totals : rows.totals(cover, column);
    }

    @Override
    public List<Finding> exact(List<Finding> findings, Quality quality, Population all) {
        List<Totals> sums = all.data()
                .totals(
                        findings.stream()
                                .map(finding -> population.semijoin(finding.rule()))
                                .toList(),
                        column);
        Baseline baseline =
                all.calibrated(new Baseline(totals.count(), totals.sum().doubleValue(), totals.deviation()));
        List<Finding> exact = new ArrayList<>();
        for (int i = 0; i < findings.size(); i++) {
            Totals inside = sums.get(i);
            double gain = inside.sum()
                    .multiply(BigDecimal.valueOf(totals.count()))
                    .subtract(totals.sum().multiply(BigDecimal.valueOf(inside.count())))
                    .doubleValue();
            double mean = inside.mean().doubleValue();
            if (Math.abs(gain) > ROUNDING * range * inside.count() * totals.count()) {
                exact.add(new Finding(
                        findings.get(i).rule(),
                        findings.get(i).figures(),
                        mean,
                        quality.reported((double) inside.count(), gain, baseline, mean)));
            }
        }
        return exact;
    }

    /** A value that alone makes half of the variance hides every real difference. */
    @Override
    public List<String> warnings() {
        return Stream.of(max, min)
                .filter(value -> {
                    double distance =
                            value.toBigDecimal().subtract(totals.mean()).doubleValue() / totals.deviation();
                    return totals.count() >= MIN_ROWS_FOR_OUTLIER && 2 * distance * distance >= totals.count();
                })
                .limit(1)
                .map(value -> "the one value " + value + " makes most of the variance of " + column
                        + ", which can hide real groups; leave it out with --where")
                .toList();
    }

    @Override
    public String valueName() {
        return "mean";
    }

    @Override
    public Field.Style valueStyle() {
        return Field.Style.MEAN;
    }

    @Override
    public OptionalDouble shareOfTotal(Figures part) {
        return addsUp && hasLift()
                ? OptionalDouble.of(value(part) * part.rows() / (overall * total.rows()))
                : OptionalDouble.empty();
    }

    @Override
    public String totalName() {
        return "the total " + column;
    }

    @Override
    public String title() {
        return "The mean of " + column;
    }

    @Override
    public boolean averagesOverParts() {
        return true;
    }
}
