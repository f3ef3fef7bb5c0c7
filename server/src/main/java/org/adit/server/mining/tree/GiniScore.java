package org.adit.server.mining.tree;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The purity of a split: on each side, the sum of the squared class counts divided by the side's rows. The weighted gini
 * is one minus this over all rows, so higher is better. Scores compare exactly.
 */
record GiniScore(long leftSquares, long leftRows, long rightSquares, long rightRows) {
    /** Far more than the rounding error of a score or a bound, as a part of it. */
    static final double TOLERANCE = 1e-11;

    static double purity(double squares, double rows) {
        return rows == 0 ? 0 : squares / rows;
    }

    double value() {
        return value(leftSquares, leftRows, rightSquares, rightRows);
    }

    static double value(long leftSquares, long leftRows, long rightSquares, long rightRows) {
        return purity((double) leftSquares, (double) leftRows) + purity((double) rightSquares, (double) rightRows);
    }

    boolean beats(@Nullable GiniScore other) {
        if (other == null) {
            return true;
        }
        double gap = value() - other.value();
        return Math.abs(gap) > TOLERANCE * value()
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
