package org.adit.server.mining.patterns.associations;

import org.adit.server.mining.Fisher;

/** A rule's counts of baskets: those that hold both sides, those that hold each side, and all. */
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

    public double logP() {
        return Fisher.logP(both, antecedent, consequent, baskets);
    }
}
