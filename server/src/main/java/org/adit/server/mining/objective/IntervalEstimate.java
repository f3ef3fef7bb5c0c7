package org.adit.server.mining.objective;

import org.apache.commons.statistics.distribution.TDistribution;

/** An objective's value in some rows, with its 95% confidence interval. */
public record IntervalEstimate(double value, double low, double high) {
    /** The standard score that leaves 2.5% on either side. */
    public static final double Z_95 = 1.959963984540054;

    /** Student's factor for the same, or the normal one where there are too few observations to have a spread. */
    static double factor(double observations) {
        return observations < 2 ? Z_95 : TDistribution.of(observations - 1).inverseSurvivalProbability(0.025);
    }

    /** That of a normal estimate with an interval this wide. */
    public double variance() {
        return Math.pow((high - low) / 2 / Z_95, 2);
    }
}
