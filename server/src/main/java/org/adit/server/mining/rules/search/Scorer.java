package org.adit.server.mining.rules.search;

import org.adit.protocol.condition.Cover;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Figures;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.quality.Quality;

/** Scores covers in one direction, and bounds what an unopened bin could add. */
public final class Scorer {
    /** Far above the rounding of a gain, so that a bound is never below a score that it stands for. */
    private static final double ROUNDING_SLACK = 1e-13;

    private final Quality quality;
    private final Baseline baseline;
    private final int sign;
    private final double maxWeight;

    /** The baseline as a quality sees it: for low rules on a class, the class is everything else. */
    private final Baseline facing;

    public Scorer(Quality quality, Population population, int sign) {
        this.quality = quality;
        this.baseline = population.baseline();
        this.facing = sign < 0 && population.isOfClass() ? baseline.mirrored() : baseline;
        this.sign = sign;
        this.maxWeight = population.maxWeight();
    }

    public Rule rule(Cover cover, Figures figures) {
        return new Rule(
                cover,
                figures.rows(),
                figures.sum(),
                figures.rows() == 0 ? Double.NEGATIVE_INFINITY : score(figures.rows(), figures.sum()));
    }

    /** No part of a cover with at least {@code fewest} rows scores higher. */
    double estimate(long rows, long sum, long fewest) {
        long most = Math.min(rows, baseline.rows() - 1);
        return most < fewest ? Double.NEGATIVE_INFINITY : bound(0, 0, rows, sum, fewest, most);
    }

    double score(long rows, long sum) {
        // Adding 0.0 turns -0.0 into 0.0, which would otherwise sort apart.
        return quality.strength((double) rows, sign * baseline.gain((double) rows, (double) sum), facing) + 0.0;
    }

    /**
     * The best score of a cover made of known rows and {@code fewest} to {@code most} rows of a bin. At best the bin's
     * favourable rows all come first. The sum then follows two straight lines, and a quality peaks at their ends.
     */
    double bound(long rowsBefore, long sumBefore, long binRows, long binSum, long fewest, long most) {
        double heavyRows = binSum / maxWeight;
        double turn = Math.clamp(sign > 0 ? heavyRows : binRows - heavyRows, (double) fewest, (double) most);
        double bound = Double.NEGATIVE_INFINITY;
        for (int corner = 0; corner < 3; corner++) {
            double taken = corner == 0 ? (double) fewest : corner == 1 ? turn : (double) most;
            double sum = sign > 0
                    ? Math.min(taken * maxWeight, (double) binSum)
                    : Math.max(0, binSum - (binRows - taken) * maxWeight);
            double gain = sign * baseline.gain(rowsBefore + taken, sumBefore + sum)
                    + ROUNDING_SLACK * (rowsBefore + binRows) * maxWeight * baseline.rows();
            // A loss counts least in the largest cover.
            bound = Math.max(bound, quality.strength(rowsBefore + (gain < 0 ? (double) most : taken), gain, facing));
        }
        return bound;
    }
}
