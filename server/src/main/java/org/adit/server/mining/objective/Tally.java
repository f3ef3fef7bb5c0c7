package org.adit.server.mining.objective;

import java.util.Map;

/**
 * The size of some rows as it is reported. With weights, the figures are weights.
 *
 * @param counts see {@link Objective#counts}
 */
public record Tally(Number rows, Map<String, Number> counts) {
    public double shareOf(Tally whole) {
        return rows.doubleValue() / whole.rows.doubleValue();
    }
}
