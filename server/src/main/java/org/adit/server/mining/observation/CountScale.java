package org.adit.server.mining.observation;

import java.math.BigDecimal;
import java.math.MathContext;

/** Lanes hold whole numbers, so fractional weights are counted in fixed point. A weight of 1 is then 2^bits counts. */
public record CountScale(int bits) {
    public static final CountScale WHOLE = new CountScale(0);

    public boolean isWhole() {
        return bits == 0;
    }

    public double weightOf(double counts) {
        return Math.scalb(counts, -bits);
    }

    public BigDecimal weightOf(BigDecimal counts) {
        return counts.multiply(new BigDecimal(weightOf(1)));
    }

    /** The weight as it is reported, without the digits that are only rounding. */
    public Number reported(long counts) {
        if (isWhole()) {
            return counts;
        }
        return new BigDecimal(weightOf((double) counts))
                .round(new MathContext(Math.clamp((int) (Math.log10(counts + 1.0) * 0.6) + 2, 6, 11)))
                .doubleValue();
    }

    public long countsOf(long weight) {
        return isWhole() ? weight : Math.max(1, (long) (Math.scalb((double) weight, bits) * (1 - 1e-9)));
    }
}
