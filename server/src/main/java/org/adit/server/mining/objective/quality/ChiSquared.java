package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** Pearson's statistic of the two-by-two table of cover and class. */
record ChiSquared() implements Association {
    @Override
    public String name() {
        return "chi2";
    }

    @Override
    public double of(double rows, double surplus, Baseline baseline) {
        double variance = baseline.deviation() * baseline.deviation();
        return surplus * surplus / (rows * (1 - rows / baseline.rows()) * variance);
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.of("Pearson's chi-squared for the group against all other rows");
    }
}
