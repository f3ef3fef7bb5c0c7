package org.adit.server.mining.compare;

/** A figure of some rows on both sides, with the variance of each. A figure that does not exist is NaN, and shows no evidence. */
record Shift(double from, double to, double fromVariance, double toVariance) {
    double change() {
        return to - from;
    }

    Shift inflated(double ofFrom, double ofTo) {
        return new Shift(from, to, fromVariance * ofFrom, toVariance * ofTo);
    }

    /** How many times a relative error's variance the figure's own square is. For a count, it is about half the count. */
    double precision() {
        return Math.pow((from + to) / 2, 2) / (fromVariance + toVariance);
    }

    /** The standard score of its change. */
    double score() {
        return orNone(change() / Math.sqrt(fromVariance + toVariance));
    }

    /** The same if the earlier figure is taken as exact. */
    double scoreFromKnown() {
        return orNone(change() / Math.sqrt(toVariance));
    }

    /** The standard score of how much more it has changed than another. */
    double scoreBeyond(Shift other) {
        return orNone((change() - other.change())
                / Math.sqrt(fromVariance + toVariance + other.fromVariance + other.toVariance));
    }

    /** The same if both are expected to change by one factor. */
    double scoreBeyondFactorOf(Shift other) {
        double factor = other.to / other.from;
        double ofOther = Math.pow(from / other.from, 2) * (other.toVariance + factor * factor * other.fromVariance);
        return orNone((to - factor * from) / Math.sqrt(toVariance + factor * factor * fromVariance + ofOther));
    }

    /** For a share, the share of the other rows. */
    Shift complement() {
        return new Shift(1 - from, 1 - to, fromVariance, toVariance);
    }

    private static double orNone(double score) {
        return Double.isFinite(score) ? score : 0;
    }

    /** The one nearer to 0, or 0 if the two disagree. */
    static double weaker(double one, double other) {
        return one * other <= 0 ? 0 : Math.abs(one) < Math.abs(other) ? one : other;
    }
}
