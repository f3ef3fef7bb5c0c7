package org.adit.server.mining.rules;

import java.util.Locale;

/**
 * How good a rule is. The bounds on bins rely on three things of {@link #strength}: it has the sign of the gain and
 * rises with it, the pairs of size and gain below any positive strength form a convex set, and for a fixed gain it
 * does not move away from 0 as the cover grows.
 */
public enum Quality {
    /** sqrt(n) (m - m0) / s0. */
    Z {
        @Override
        public double strength(double rows, double gain, Baseline baseline) {
            return gain / (Math.sqrt(rows) * (baseline.rows() * baseline.deviation()));
        }
    },
    /** (n / N) (m - m0). */
    WRACC {
        @Override
        public double strength(double rows, double gain, Baseline baseline) {
            return gain / ((double) baseline.rows() * baseline.rows());
        }
    },
    /** m, whose strength is m - m0. */
    CONFIDENCE {
        @Override
        public double strength(double rows, double gain, Baseline baseline) {
            return gain / rows / baseline.rows();
        }

        @Override
        double reported(double strength, double mean) {
            return mean;
        }
    };

    /** The quality of a cover with this {@link Baseline#gain}, less that of an average cover. */
    public abstract double strength(double rows, double gain, Baseline baseline);

    /** The figure that users see. */
    double reported(double strength, double mean) {
        return strength;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
