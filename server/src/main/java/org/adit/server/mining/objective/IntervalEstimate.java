package org.adit.server.mining.objective;

/** An objective's value in some rows, with its 95% confidence interval. */
public record IntervalEstimate(long rows, double value, double low, double high) {
    /** The standard score that leaves 2.5% on either side. */
    public static final double Z_95 = 1.959963984540054;
}
