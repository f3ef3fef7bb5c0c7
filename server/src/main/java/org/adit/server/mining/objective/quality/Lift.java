package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** m / m0, which ranks as m does. */
record Lift() implements Quality {
    @Override
    public String name() {
        return "lift";
    }

    @Override
    public double strength(double rows, double gain, Baseline baseline) {
        return Qualities.CONFIDENCE.strength(rows, gain, baseline);
    }

    @Override
    public double reported(double rows, double gain, Baseline baseline, double mean) {
        return mean / (baseline.sum() / baseline.rows());
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.empty();
    }

    @Override
    public Need need() {
        return Need.NO_NEGATIVE_VALUES;
    }
}
