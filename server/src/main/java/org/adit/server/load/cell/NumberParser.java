package org.adit.server.load.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/** Reads a number as programs write it: digits, a decimal point and an exponent. */
final class NumberParser implements CellParser {
    private static final int SAFE_DIGITS = 18;
    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private long whole;
    private double fraction;
    private boolean hasPoint;
    private boolean couldBeGrouped;

    @Override
    public long whole() {
        return whole;
    }

    @Override
    public double fraction() {
        return fraction;
    }

    /** Whether the last number had a point. */
    boolean hasPoint() {
        return hasPoint;
    }

    /** Whether that point could as well separate thousands, as in 1.234. */
    boolean couldBeGrouped() {
        return couldBeGrouped;
    }

    @Override
    public Kind parse(byte[] text, int from, int to) {
        int digitsFrom = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
        int at = digitsFrom;
        long magnitude = 0;
        for (; at < to && isDigit(text[at]); at++) {
            magnitude = magnitude * 10 + (text[at] - '0');
        }
        int digits = at - digitsFrom;
        int decimals = 0;
        boolean fractional = false;
        hasPoint = at < to && text[at] == '.';
        long allDigits = magnitude;
        if (hasPoint) {
            for (at++; at < to && isDigit(text[at]); at++, decimals++) {
                fractional |= text[at] != '0';
                allDigits = allDigits * 10 + (text[at] - '0');
            }
        }
        if (digits + decimals == 0 || (at < to && !isExponent(text, at, to))) {
            return Kind.WORD;
        }
        couldBeGrouped = decimals == 3 && digits >= 1 && digits <= 3 && at == to && text[digitsFrom] != '0';
        if (digits > 1 && text[digitsFrom] == '0') {
            return Kind.CODE;
        }
        if (at == to && !fractional) {
            whole = text[from] == '-' ? -magnitude : magnitude;
            if (digits <= SAFE_DIGITS || fitsLong(digits, magnitude, text[from] == '-')) {
                return Kind.WHOLE;
            }
            if (decimals == 0) {
                return Kind.CODE;
            }
        }
        if (at == to && digits + decimals < POWERS_OF_TEN.length) {
            // Both are exact doubles, so their quotient is rounded correctly.
            fraction = (text[from] == '-' ? -allDigits : allDigits) / POWERS_OF_TEN[decimals];
            return Kind.FRACTION;
        }
        fraction = JavaDoubleParser.parseDouble(text, from, to - from);
        return Double.isFinite(fraction) ? Kind.FRACTION : Kind.WORD;
    }

    /** Nineteen digits fit in an unsigned long, so the magnitude has not wrapped. */
    private static boolean fitsLong(int digits, long magnitude, boolean negative) {
        return digits == SAFE_DIGITS + 1 && (magnitude >= 0 || (negative && magnitude == Long.MIN_VALUE));
    }

    private static boolean isExponent(byte[] text, int from, int to) {
        int digitsFrom = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
        int at = digitsFrom;
        while (at < to && isDigit(text[at])) {
            at++;
        }
        return (text[from] == 'e' || text[from] == 'E') && at == to && at > digitsFrom;
    }

    static boolean isDigit(byte b) {
        return b >= '0' && b <= '9';
    }
}
