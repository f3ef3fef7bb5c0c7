package org.adit.server.mining.objective.quality;

/** A measure of how far a cover and a class depend on each other, which is positive in either direction. */
interface Association extends Quality {
    /** For a cover that holds this many more members of the class than its size predicts. */
    double of(double rows, double surplus, Baseline baseline);

    /** A cover below the average is only a step towards others, and those are ranked by their loss. */
    @Override
    default double strength(double rows, double gain, Baseline baseline) {
        return gain > 0 ? of(rows, gain / baseline.rows(), baseline) : Qualities.WRACC.strength(rows, gain, baseline);
    }

    @Override
    default double reported(double rows, double gain, Baseline baseline, double mean) {
        return of(rows, gain / baseline.rows(), baseline);
    }

    @Override
    default Need need() {
        return Need.A_CLASS;
    }
}
