package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.observation.Observations;

/**
 * The rows that have a number to predict, and the lanes that add it up.
 *
 * @param sum of the distances from an origin near the mean
 * @param range from the smallest number to the largest
 */
public record Numbers(Observations observations, Cover rows, Axis axis, Lane sum, Lane squares, double range)
        implements Outcome {
    /** Squares of larger or smaller spreads leave the range of a double. */
    private static final double MAX_RANGE = 1e140;

    /** Sums of squares have 62 bits, in which smaller differences than this part of the range get lost. */
    private static final double MAX_FARTHER = 1e7;

    /** Warns of rows without a value. */
    public static Numbers of(Observations observations, Cover where, ColumnInfo target, Reporter reporter) {
        if (target.type() != ColumnType.NUMBER) {
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    "a regression tree predicts numbers, and " + target.name() + " holds "
                            + target.type().plural());
        }
        Cover rows = Classes.rowsWithValue(observations, where, target, reporter);
        Totals totals = observations.data().totals(List.of(rows), target.name()).getFirst();
        Value.Numeric min = requireNonNull(totals.min());
        double range = requireNonNull(totals.max()).toDouble() - min.toDouble();
        if (range > MAX_RANGE || (range != 0 && range < 1 / MAX_RANGE)) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the values of " + target.name()
                            + " span more than 1e140 or less than 1e-140; rescale them, or leave outliers out with --where");
        }
        // A round origin keeps the sums of whole numbers exact.
        double step = Math.scalb(1.0, Math.getExponent(Math.max(totals.deviation(), Double.MIN_NORMAL)));
        Lane.Factor distance = new Lane.Factor(
                target.name(),
                range == 0 ? min : Value.of(Math.rint(totals.mean().doubleValue() / step) * step));
        double spread = 2 * totals.deviation();
        return new Numbers(
                observations,
                rows,
                new Axis(target.name(), List.of(min)),
                Lane.product(List.of(distance), Amounts.scaleFor(spread * totals.count())),
                Lane.product(List.of(distance, distance), Amounts.scaleFor(spread * spread * totals.count())),
                range);
    }

    /** As {@link #of}, but also refuses a target with a single value. */
    public static Numbers toLearn(Observations observations, Cover where, ColumnInfo target, Reporter reporter) {
        Numbers numbers = of(observations, where, target, reporter);
        if (numbers.range == 0) {
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    target.name() + " is always " + numbers.axis.start(1)
                            + ", so there is nothing to predict; choose a target that varies");
        }
        List<Bins.Range> bins =
                observations.table().bins(List.of(target.name())).getFirst().ranges();
        double usual = ((Value.Numeric) bins.get(bins.size() * 3 / 4).low()).toDouble()
                - ((Value.Numeric) bins.get(bins.size() / 4).low()).toDouble();
        if (usual > 0 && numbers.range > MAX_FARTHER * usual) {
            reporter.warn(
                    "some values of " + target.name()
                            + " lie millions of times further out than the usual ones, beside which the tree cannot tell those apart; leave them out with --where");
        }
        return numbers;
    }

    @Override
    public Numbers within(Observations weighted, Cover part) {
        return new Numbers(weighted, part, axis, sum, squares, range);
    }

    /** What an amount of 1 in the squares is in the square of the sum's units. */
    double squaresInSums() {
        return Math.scalb(1.0, 2 * sum.scale() - squares.scale());
    }

    /** The mean of some rows, without the digits that are only the lane's rounding. */
    double mean(long counts, long amount) {
        double mean = sum.factors().getFirst().origin().toDouble() + Math.scalb((double) amount / counts, -sum.scale());
        double rounding = Math.max(
                Math.ulp(range) * 4,
                observations.scale().weightOf(Math.scalb(observations.scale().isWhole() ? 1 : 1e3, -sum.scale())));
        return new BigDecimal(mean)
                .setScale((int) Math.floor(-Math.log10(rounding)), RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    double deviation(long counts, long amount, long squared) {
        double distance = Math.scalb((double) amount / counts, -sum.scale());
        double variance = Math.scalb((double) squared / counts, -squares.scale()) - distance * distance;
        return variance
                        <= observations.scale().weightOf(Math.scalb(1.0, -squares.scale()))
                                + 1e-14 * distance * distance
                ? 0
                : Math.sqrt(variance);
    }
}
