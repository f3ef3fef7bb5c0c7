package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** m, whose strength is m - m0. */
record Confidence() implements Quality {
    @Override
    public String name() {
        return "confidence";
    }

    @Override
    public double strength(double rows, double gain, Baseline baseline) {
        return gain / rows / baseline.rows();
    }

    @Override
    public double reported(double rows, double gain, Baseline baseline, double mean) {
        return mean;
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.empty();
    }
}
