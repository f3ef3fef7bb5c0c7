package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** sqrt(n) (m - m0) / s0. */
record ZScore() implements Quality {
    @Override
    public String name() {
        return "z";
    }

    @Override
    public double strength(double rows, double gain, Baseline baseline) {
        return gain / (Math.sqrt(rows) * (baseline.rows() * baseline.deviation()));
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.of("how many standard errors the group's " + subject + " lies from the overall " + subject);
    }
}
