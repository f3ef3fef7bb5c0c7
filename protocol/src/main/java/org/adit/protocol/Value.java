package org.adit.protocol;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A cell that is not missing. Numbers compare exactly across both forms and come before text; text compares by code
 * point, which is the order of its UTF-8 bytes. {@code toString} gives the shortest text that reads back the same.
 */
public sealed interface Value extends Comparable<Value> {
    static Numeric of(long number) {
        return new Whole(number);
    }

    /** A whole number always becomes a {@link Whole}, so that equal numbers are equal values. */
    static Numeric of(double number) {
        return Fraction.fitsLong(number) ? new Whole((long) number) : new Fraction(number);
    }

    static Value of(String text) {
        return new Text(text);
    }

    /** Reads a plain or scientific number. */
    static Optional<Numeric> parseNumber(String text) {
        if (!Fraction.SYNTAX.matcher(text).matches()) {
            return Optional.empty();
        }
        try {
            return Optional.of(of(Long.parseLong(text)));
        } catch (NumberFormatException notWhole) {
            double number = Double.parseDouble(text);
            return Double.isFinite(number) ? Optional.of(of(number)) : Optional.empty();
        }
    }

    @Override
    default int compareTo(Value other) {
        if (this instanceof Whole a && other instanceof Whole b) {
            return Long.compare(a.number(), b.number());
        }
        if (this instanceof Numeric a && other instanceof Numeric b) {
            int rounded = Double.compare(a.toDouble(), b.toDouble());
            return rounded != 0 || a.equals(b) ? rounded : a.toBigDecimal().compareTo(b.toBigDecimal());
        }
        if (this instanceof Text a && other instanceof Text b) {
            return Text.compareCodePoints(a.text(), b.text());
        }
        return this instanceof Text ? 1 : -1;
    }

    /** A number of either form. */
    sealed interface Numeric extends Value {
        double toDouble();

        BigDecimal toBigDecimal();
    }

    /** A 64-bit integer. */
    record Whole(long number) implements Numeric {
        @Override
        public double toDouble() {
            return (double) number;
        }

        @Override
        public BigDecimal toBigDecimal() {
            return BigDecimal.valueOf(number);
        }

        @Override
        public String toString() {
            return Long.toString(number);
        }
    }

    /** A finite double that is no 64-bit integer. */
    record Fraction(double number) implements Numeric {
        private static final Pattern SYNTAX = Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

        public Fraction {
            if (!Double.isFinite(number) || fitsLong(number)) {
                throw new IllegalArgumentException("not a fraction: " + number);
            }
        }

        private static boolean fitsLong(double number) {
            return number == Math.rint(number) && number >= -0x1p63 && number < 0x1p63;
        }

        @Override
        public double toDouble() {
            return number;
        }

        @Override
        public BigDecimal toBigDecimal() {
            return new BigDecimal(number);
        }

        @Override
        public String toString() {
            return BigDecimal.valueOf(number).stripTrailingZeros().toString();
        }
    }

    /** Any other cell. */
    record Text(String text) implements Value {
        private static int compareCodePoints(String a, String b) {
            int shared = Math.min(a.length(), b.length());
            for (int i = 0; i < shared; i++) {
                if (a.charAt(i) != b.charAt(i)) {
                    return Integer.compare(a.codePointAt(i), b.codePointAt(i));
                }
            }
            return Integer.compare(a.length(), b.length());
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
