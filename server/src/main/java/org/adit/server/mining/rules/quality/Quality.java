package org.adit.server.mining.rules.quality;

import java.util.Optional;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Target;

/**
 * How good a rule is. The bounds that prune a search rely on three things of {@link #strength}: it has the sign of the
 * gain and rises with it, the pairs of size and gain below any positive strength form a convex set, and a loss does
 * not weigh more in a larger cover.
 */
public interface Quality {
    String name();

    /** What ranks a cover with this {@link Baseline#gain}. An average cover has 0. */
    double strength(double rows, double gain, Baseline baseline);

    /** The figure that users see. */
    default double reported(double rows, double gain, Baseline baseline, double mean) {
        return strength(rows, gain, baseline);
    }

    /** What that figure says about a group's "rate" or "mean"; nothing if the report shows it anyway. */
    Optional<String> meaning(String subject);

    /** What a target needs for this quality and lacks, if anything. */
    default Optional<String> misfit(Target target) {
        return Optional.empty();
    }
}
