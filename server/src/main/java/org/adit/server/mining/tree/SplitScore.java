package org.adit.server.mining.tree;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * How good a split is; higher is better. For classes it is the sum of the squared class counts divided by the rows, on each side.
 * The weighted gini is one minus this over all rows. For a number it is the squared error that the split removes.
 *
 * @param leftSquares with {@code rightSquares}, lets close scores compare exactly; {@link #INEXACT} if they are not known
 */
record SplitScore(double value, long leftRows, long rightRows, long leftSquares, long rightSquares) {
    /** Far more than the rounding error of a score or a bound, as a part of it. */
    static final double TOLERANCE = 1e-11;

    static final long INEXACT = -1;

    boolean beats(@Nullable SplitScore other) {
        if (other == null) {
            return true;
        }
        double gap = value - other.value;
        if (leftSquares == INEXACT) {
            return gap > TOLERANCE / 1000 * value;
        }
        return Math.abs(gap) > TOLERANCE * value
                ? gap > 0
                : numerator()
                                .multiply(other.denominator())
                                .compareTo(other.numerator().multiply(denominator()))
                        > 0;
    }

    private BigInteger numerator() {
        return BigInteger.valueOf(leftSquares)
                .multiply(BigInteger.valueOf(rightRows))
                .add(BigInteger.valueOf(rightSquares).multiply(BigInteger.valueOf(leftRows)));
    }

    private BigInteger denominator() {
        return BigInteger.valueOf(leftRows * rightRows);
    }
}
