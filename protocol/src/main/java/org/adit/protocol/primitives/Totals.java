package org.adit.protocol.primitives;

import java.math.BigDecimal;
import java.math.MathContext;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of one column inside a cover, missing values left out.
 *
 * @param min null if there is no number, as is {@code max}
 * @param sum exact for integers, and good to about 30 digits for fractions
 * @param deviation the population standard deviation
 */
public record Totals(
        long count, Value.@Nullable Numeric min, Value.@Nullable Numeric max, BigDecimal sum, double deviation) {
    /** The mean, which needs a count above 0. */
    public BigDecimal mean() {
        return sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
    }
}
