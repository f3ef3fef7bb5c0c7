package org.adit.server.ingest.cell;

/**
 * What the digits after the decimal mark look like in a column. That tells measurements from labels which only look like
 * numbers, such as the versions 1.1 and 1.10, or the lists of choices 2,1 and 2,10.
 */
public final class FractionDigits {
    /** Versions and choices count up from 1 and seldom pass this. Cents and measurements soon do. */
    private static final int MAX_LABEL_PART = 40;

    /** A double keeps apart any two numbers with up to 15 digits, and programs write up to 17 for one double. */
    private static final int MAX_DIGITS_OF_A_DOUBLE = 17;

    private int fewest = Integer.MAX_VALUE;
    private int most;
    private boolean endsInZero;
    private boolean isLong;
    private boolean mayBeLabels = true;
    private boolean ascends = true;

    /** Notes a number whose fraction is not zero. Its two parts are exact if they have at most eight digits. */
    void add(long whole, long fraction, int digits, int decimals, boolean isPadded) {
        fewest = Math.min(fewest, decimals);
        most = Math.max(most, decimals);
        endsInZero |= isPadded;
        isLong |= digits + decimals > MAX_DIGITS_OF_A_DOUBLE && whole != 0;
        mayBeLabels &= whole >= 0 && fraction <= MAX_LABEL_PART && decimals == (fraction < 10 ? 1 : 2);
        ascends &= whole > 0 && whole < fraction;
    }

    public boolean sawAny() {
        return most > 0;
    }

    /** Whether two cells with different digits may have been read as one number. */
    public boolean mayMerge() {
        return isLong || (endsInZero && fewest < most);
    }

    /** Whether each fraction could be a small whole number of its own. */
    public boolean mayBeLabels() {
        return sawAny() && mayBeLabels;
    }

    /** Whether each number could be a list of two choices in ascending order. */
    public boolean mayBeLists() {
        return mayBeLabels() && ascends;
    }
}
