package org.adit.server.mining.objective;

import org.adit.server.mining.Figures;

/**
 * The bound for an objective whose lane 1 sums amounts from 0 to {@code maxAmount}. At best, all favourable rows of a bin
 * come before the others. The sum then follows two straight lines as rows are taken, and every quality peaks at one of
 * their three ends.
 *
 * @param unit what an amount of 1 is in the objective's units
 */
record BoundedSum(double maxAmount, double unit) implements BinBound {
    /** Far above the rounding of a gain, so that a bound is never below a score that it stands for. */
    private static final double ROUNDING_SLACK = 1e-13;

    double gain(Figures part, Figures compared) {
        return gain((double) part.rows(), (double) part.amount(1), compared);
    }

    private double gain(double rows, double sum, Figures compared) {
        return (sum * compared.rows() - rows * compared.amount(1)) * unit;
    }

    @Override
    public double of(Scorer scorer, Figures before, Figures bin, long fewest, long most) {
        int sign = scorer.sign();
        double binSum = (double) bin.amount(1);
        double fullRows = binSum / maxAmount;
        double turn = Math.clamp(sign > 0 ? fullRows : bin.rows() - fullRows, (double) fewest, (double) most);
        double slack = ROUNDING_SLACK
                * (before.rows() + bin.rows())
                * maxAmount
                * scorer.compared().rows()
                * unit;
        double bound = Double.NEGATIVE_INFINITY;
        for (int corner = 0; corner < 3; corner++) {
            double taken = corner == 0 ? (double) fewest : corner == 1 ? turn : (double) most;
            double sum = sign > 0
                    ? Math.min(taken * maxAmount, binSum)
                    : Math.max(0, binSum - (bin.rows() - taken) * maxAmount);
            double gain = sign * gain(before.rows() + taken, before.amount(1) + sum, scorer.compared()) + slack;
            // A negative gain scores best at the largest size, so the bound is taken there.
            bound = Math.max(bound, scorer.strength(before.rows() + (gain < 0 ? (double) most : taken), gain));
        }
        return bound;
    }
}
