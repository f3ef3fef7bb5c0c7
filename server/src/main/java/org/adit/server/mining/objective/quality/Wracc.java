package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** (n / N) (m - m0). */
record Wracc() implements Quality {
    @Override
    public String name() {
        return "wracc";
    }

    @Override
    public double strength(double rows, double gain, Baseline baseline) {
        return gain / ((double) baseline.rows() * baseline.rows());
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.of("the group's share times its difference from the overall " + subject);
    }
}
