package org.adit.server.mining;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/** Fisher's exact test, one-sided. The library would sum from the far end, over millions of terms. */
public final class Fisher {
    private Fisher() {}

    /** The chance that two random sets of these sizes share at least so many of all rows. */
    public static double p(long both, long first, long second, long rows) {
        return Math.exp(logP(both, first, second, rows));
    }

    /** Its logarithm, which still orders chances that are too small for a double. */
    public static double logP(long both, long first, long second, long rows) {
        long few = Math.min(first, second);
        long many = Math.max(first, second);
        long neither = rows - few - many;
        if (both <= 0 || both + neither <= 0) {
            return 0;
        }
        // The tail away from the mean is summed, because its terms fall.
        boolean isAbove = (double) both * rows >= (double) few * many;
        long nearest = isAbove ? both : both - 1;
        double sum = 0;
        double term = 1;
        for (double k = (double) nearest; term > sum * 1e-16; k += isAbove ? 1 : -1) {
            sum += term;
            term *= isAbove
                    ? (few - k) * (many - k) / ((k + 1) * (neither + k + 1))
                    : k * (neither + k) / ((few - k + 1) * (many - k + 1));
        }
        double tail = Math.min(0, logExactly(nearest, few, many, rows) + Math.log(sum));
        return isAbove ? tail : Math.log1p(-Math.exp(tail));
    }

    private static double logExactly(long both, long few, long many, long rows) {
        // The distribution keeps more digits, but takes only ints. A cluster can have more rows.
        return rows <= Integer.MAX_VALUE
                ? HypergeometricDistribution.of((int) rows, (int) many, (int) few)
                        .logProbability((int) both)
                : logChoices(many, both) + logChoices(rows - many, few - both) - logChoices(rows, few);
    }

    private static double logChoices(long among, long chosen) {
        return -Math.log(among + 1.0) - LogBeta.value(among - chosen + 1.0, chosen + 1.0);
    }
}
