package org.adit.server.mining.patterns.baskets;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** The least count of a frequent pattern, given as such or as an exact fraction of the baskets. */
public record Threshold(BigDecimal amount, boolean isFraction) {
    public static Threshold ofCount(long count) {
        return new Threshold(BigDecimal.valueOf(count), false);
    }

    /** At least 1, as what never occurs is no pattern. */
    public int countOf(int baskets) {
        BigDecimal count = isFraction ? amount.multiply(BigDecimal.valueOf(baskets)) : amount;
        return Math.clamp(count.setScale(0, RoundingMode.CEILING).longValue(), 1, Integer.MAX_VALUE);
    }
}
