package org.adit.server.mining.associations;

import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/** The baskets that hold both sides of a rule, each side, and all there are. */
public record Contingency(int both, int antecedent, int consequent, int baskets) {
    public double support() {
        return (double) both / baskets;
    }

    public double confidence() {
        return (double) both / antecedent;
    }

    public double lift() {
        return (double) ((long) both * baskets) / expected();
    }

    public double leverage() {
        return ((long) both * baskets - expected()) / ((double) baskets * baskets);
    }

    /** Infinite for a rule without exception. */
    public double conviction() {
        return both == antecedent
                ? Double.POSITIVE_INFINITY
                : (double) ((long) antecedent * (baskets - consequent)) / ((long) baskets * (antecedent - both));
    }

    /** The count of both sides if they were independent, times the baskets. */
    private long expected() {
        return (long) antecedent * consequent;
    }

    /** The logarithm of the one-sided p-value of Fisher's exact test, which still orders those too small for a double. */
    public double logP() {
        int few = Math.min(antecedent, consequent);
        int many = Math.max(antecedent, consequent);
        long neither = (long) baskets - few - many;
        if (both + neither <= 0) {
            return 0;
        }
        // The tail away from the mean is summed, because its terms fall.
        boolean isAbove = (long) both * baskets >= expected();
        int first = isAbove ? both : both - 1;
        double sum = 0;
        double term = 1;
        for (double k = first; term > sum * 1e-16; k += isAbove ? 1 : -1) {
            sum += term;
            term *= isAbove
                    ? (few - k) * (many - k) / ((k + 1) * (neither + k + 1))
                    : k * (neither + k) / ((few - k + 1) * (many - k + 1));
        }
        double tail =
                Math.min(0, HypergeometricDistribution.of(baskets, many, few).logProbability(first) + Math.log(sum));
        return isAbove ? tail : Math.log1p(-Math.exp(tail));
    }
}
