package org.adit.server.mining.patterns.associations;

import org.adit.server.mining.patterns.baskets.SearchLevel;

/** The likelihood-ratio test of whether two sides go together by more than a given odds ratio. */
final class OddsTest {
    private OddsTest() {}

    static double logP(Contingency counts, double oddsRatio) {
        double left = counts.antecedent();
        double right = counts.consequent();
        double all = counts.baskets();
        double both = counts.both();
        double expected = expectedBoth(left, right, all, oddsRatio);
        if (!(both > expected)) {
            return 0;
        }
        double halfDeviance = term(both, expected)
                + term(left - both, left - expected)
                + term(right - both, right - expected)
                + term(all - left - right + both, all - left - right + expected);
        return SearchLevel.logNormalTail(Math.sqrt(2 * halfDeviance));
    }

    /** The count of both sides in the table that has these margins and this odds ratio: a root of a quadratic. */
    private static double expectedBoth(double left, double right, double all, double oddsRatio) {
        double linear = all + (oddsRatio - 1) * (left + right);
        double product = oddsRatio * left * right;
        return 2 * product / (linear + Math.sqrt(linear * linear - 4 * (oddsRatio - 1) * product));
    }

    private static double term(double seen, double expected) {
        return seen == 0 ? 0 : seen * Math.log(seen / expected);
    }
}
