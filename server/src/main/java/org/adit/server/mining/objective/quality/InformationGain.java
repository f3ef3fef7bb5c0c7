package org.adit.server.mining.objective.quality;

import java.util.Optional;

/** The mutual information of cover and class, in bits. */
record InformationGain() implements Association {
    @Override
    public String name() {
        return "infogain";
    }

    @Override
    public double of(double rows, double surplus, Baseline baseline) {
        double rate = baseline.sum() / baseline.rows();
        double rest = baseline.rows() - rows;
        return (cell(rows * rate, surplus)
                        + cell(rows * (1 - rate), -surplus)
                        + cell(rest * rate, -surplus)
                        + cell(rest * (1 - rate), surplus))
                / (baseline.rows() * Math.log(2));
    }

    /** A cell's term, less its surplus. Those add up to 0, and leaving them out keeps the digits of a small gain. */
    private static double cell(double expected, double surplus) {
        return expected + surplus <= 0
                ? -surplus
                : (expected + surplus) * StrictMath.log1p(surplus / expected) - surplus;
    }

    @Override
    public Optional<String> meaning(String subject) {
        return Optional.of("the bits that knowing the group tells about the target");
    }
}
