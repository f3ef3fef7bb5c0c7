package org.adit.server.engine.totals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Totals;
import org.jspecify.annotations.Nullable;

/**
 * The count, minimum, maximum, sum and sum of squares of some numbers. Parts add up in any order to the same {@link
 * Totals}.
 */
public record Moments(
        long count, Value.@Nullable Numeric min, Value.@Nullable Numeric max, BigDecimal sum, BigDecimal squares) {
    public static final Moments NONE = new Moments(0, null, null, BigDecimal.ZERO, BigDecimal.ZERO);

    public Moments plus(Moments other) {
        if (min == null || max == null || other.min == null || other.max == null) {
            return count == 0 ? other : this;
        }
        return new Moments(
                count + other.count,
                min.compareTo(other.min) <= 0 ? min : other.min,
                max.compareTo(other.max) >= 0 ? max : other.max,
                sum.add(other.sum),
                squares.add(other.squares));
    }

    public Totals toTotals() {
        BigDecimal rows = BigDecimal.valueOf(count);
        double deviation = Objects.equals(min, max)
                ? 0
                : squares.multiply(rows)
                        .subtract(sum.pow(2))
                        .max(BigDecimal.ZERO)
                        .round(MathContext.DECIMAL128)
                        .sqrt(MathContext.DECIMAL128)
                        .divide(rows, MathContext.DECIMAL128)
                        .doubleValue();
        return new Totals(count, min, max, sum, deviation);
    }
}
