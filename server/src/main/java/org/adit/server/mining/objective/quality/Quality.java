package org.adit.server.mining.objective.quality;

import java.util.Optional;

/**
 * How good a rule is. The bounds that prune a search rely on three things of {@link #strength}: it has the sign of the
 * gain and rises with it, the pairs of size and gain below any positive strength form a convex set, and a
 * negative gain does not score lower in a larger cover.
 */
public interface Quality {
    String name();

    /** What ranks a cover with this gain, which is N n (m - m0) for n of N rows with the value m instead of m0. An average cover has 0. */
    double strength(double rows, double gain, Baseline baseline);

    /** The figure that users see. */
    default double reported(double rows, double gain, Baseline baseline, double mean) {
        return strength(rows, gain, baseline);
    }

    /** What that figure says about a group's value, whose name is the subject; nothing if the report shows it anyway. */
    Optional<String> meaning(String subject);

    /** What it needs of an objective. */
    default Need need() {
        return Need.NOTHING;
    }

    enum Need {
        NOTHING("nothing"),
        NO_NEGATIVE_VALUES("a target without negative values"),
        A_CLASS("a class or a condition as the target, such as 'price > 100'");

        private final String description;

        Need(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }
    }
}
