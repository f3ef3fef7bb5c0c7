package org.adit.server.mining.patterns.baskets;

/** What the tests of rules and of orders share. Chances are held as logarithms, because many are too small for a double. */
public final class SearchLevel {
    /** A finding rests on at least this many baskets or sequences, unless the user gives a threshold. */
    public static final int USUAL_MIN_COUNT = 5;

    /** The most items of a finding, unless the user gives a length, and the most that the user may give. */
    public static final int USUAL_LENGTH = 3;

    public static final int MAX_LENGTH = 6;

    private SearchLevel() {}

    /**
     * The logarithm of the factor on a p-value that allows for the search. Patterns of two items get half of the accepted
     * chance, those of three a quarter, and so on. Each length shares its part among all patterns that could be found.
     */
    public static double logFactor(int length, double logPatterns) {
        return (length - 1) * Math.log(2) + logPatterns;
    }

    /** An upper bound on the logarithm of the chance that a standard normal number is at least z. It is tight in the tail. */
    public static double logNormalTail(double z) {
        return z > 1 ? -z * z / 2 - Math.log(z * Math.sqrt(2 * Math.PI)) : 0;
    }
}
