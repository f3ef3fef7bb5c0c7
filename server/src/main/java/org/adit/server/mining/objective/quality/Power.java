package org.adit.server.mining.objective.quality;

import java.util.Optional;
import org.adit.protocol.Value;

/** (n / N)^a (m - m0): the effect alone at 0, and wracc at 1. */
record Power(double exponent) implements Quality {
    @Override
    public String name() {
        return "power";
    }

    @Override
    public double strength(double rows, double gain, Baseline baseline) {
        return StrictMath.pow(rows / baseline.rows(), exponent) * (gain / rows / baseline.rows());
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.of("the group's share to the power " + Value.of(exponent)
                + ", times its difference from the overall " + subject);
    }
}
