package org.adit.protocol.primitives;

import org.adit.protocol.Value;

/**
 * Some neighbouring values of one bin inside a cover, summed up.
 *
 * @param values how many different ones there are, {@code low} and {@code high} included
 * @param amounts has the entries that the constants name
 */
public record ValueRun(Value low, Value high, long values, Histogram amounts) {
    /** The bin's lower values together. */
    public static final int BELOW = 0;

    /** The bin's higher values together. */
    public static final int ABOVE = 1;

    /** The run's own values together. */
    public static final int INSIDE = 2;

    /** No value of the run has more than this in any lane. */
    public static final int PEAK = 3;
}
