package org.adit.server.ingest.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import org.adit.server.mining.patterns.itemsets.Kind;

/** Reads a number as programs write it: digits, a decimal point and an exponent. */
final class PlainNumberParser implements CellParser {
    private static final int SAFE_DIGITS = 18;
    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private static final long[] WHOLE_POWERS = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000};

    /** The digits so far as one number, which may have wrapped. */
    private long allDigits;

    private long anyDigitAboveZero;
    private final FractionDigits fractionDigits = new FractionDigits();
    private long whole;
    private double fraction;
    private boolean hasPoint;
    private boolean couldBeGrouped;
    private boolean sawBareExponent;

    @Override
    public long whole() {
        return whole;
    }

    @Override
    public double fraction() {
        return fraction;
    }

    FractionDigits fractionDigits() {
        return fractionDigits;
    }

    /** Whether the last number had a point. */
    boolean hasPoint() {
        return hasPoint;
    }

    boolean sawBareExponent() {
        return sawBareExponent;
    }

    /** Whether that point could as well separate thousands, as in 1.234. */
    boolean couldBeGrouped() {
        return couldBeGrouped;
    }

    @Override
    public Kind parse(byte[] text, int from, int to) {
        int digitsFrom = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
        allDigits = 0;
        int at = readDigits(text, digitsFrom, to);
        long magnitude = allDigits;
        int digits = at - digitsFrom;
        int decimals = 0;
        anyDigitAboveZero = 0;
        hasPoint = at < to && text[at] == '.';
        if (hasPoint) {
            int decimalsFrom = at + 1;
            at = readDigits(text, decimalsFrom, to);
            decimals = at - decimalsFrom;
        }
        boolean fractional = anyDigitAboveZero != 0;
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
        if (at == to && fractional) {
            fractionDigits.add(
                    text[from] == '-' ? -1 : magnitude, anyDigitAboveZero, digits, decimals, text[to - 1] == '0');
        }
        if (at == to && digits + decimals < POWERS_OF_TEN.length) {
            // Both are exact doubles, so their quotient is rounded correctly.
            fraction = (text[from] == '-' ? -allDigits : allDigits) / POWERS_OF_TEN[decimals];
            return Kind.FRACTION;
        }
        sawBareExponent |= at < to && !hasPoint && text[at] == 'E' && isDigit(text[at + 1]);
        fraction = JavaDoubleParser.parseDouble(text, from, to - from);
        return Double.isFinite(fraction) ? Kind.FRACTION : Kind.WORD;
    }

    /**
     * Returns where the digits end. It takes eight bytes at a time, as a branch for each digit would be mispredicted in
     * most cells.
     */
    private int readDigits(byte[] text, int from, int to) {
        int at = from;
        int count;
        do {
            long word = at + Long.BYTES <= text.length ? ByteScanner.word(text, at) : lastBytes(text, at);
            count = Math.min(ByteScanner.leadingDigits(word), to - at);
            long value = ByteScanner.valueOfDigits(word, count);
            allDigits = allDigits * WHOLE_POWERS[count] + value;
            anyDigitAboveZero |= value;
            at += count;
        } while (count == Long.BYTES && at < to);
        return at;
    }

    private static long lastBytes(byte[] text, int from) {
        return ByteScanner.word(Arrays.copyOfRange(text, from, from + Long.BYTES), 0);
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
