package org.adit.server.formula;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;
import org.jspecify.annotations.Nullable;

/** Computes with values. Whole numbers stay exact as long as they fit in 64 bits. What is no number is null. */
final class Arithmetic {
    private static final long DAY = Value.Timestamp.MICROS_PER_DAY;
    /** About 100,000 years, beyond which no date can be written. */
    private static final double MAX_DAYS = 35_000_000;

    private static final int MAX_DECIMALS = 400;

    private Arithmetic() {}

    static @Nullable Value number(double result) {
        return Double.isNaN(result) ? null : Value.of(result);
    }

    static double toDouble(Value number) {
        return ((Value.Numeric) number).toDouble();
    }

    static Value.Numeric negate(Value.Numeric number) {
        return number instanceof Value.Whole whole && whole.number() != Long.MIN_VALUE
                ? Value.of(-whole.number())
                : Value.of(-number.toDouble());
    }

    /** A number added to a date is days. */
    static @Nullable Value add(Value left, Value.Numeric right) {
        if (left instanceof Value.Whole a && right instanceof Value.Whole b) {
            long sum = a.number() + b.number();
            if (((a.number() ^ sum) & (b.number() ^ sum)) >= 0) {
                return Value.of(sum);
            }
        }
        if (left instanceof Value.Numeric number) {
            return number(number.toDouble() + right.toDouble());
        }
        if (Math.abs((double) micros(left) / DAY + right.toDouble()) > MAX_DAYS) {
            return null;
        }
        return left instanceof Value.Date date
                ? new Value.Date(date.epochDay() + (long) Math.floor(right.toDouble()))
                : new Value.Timestamp(micros(left) + Math.round(right.toDouble() * DAY));
    }

    /** The difference of two dates or times is in days. */
    static @Nullable Value subtract(Value left, Value right) {
        return right instanceof Value.Numeric number
                ? add(left, negate(number))
                : Value.of((double) (micros(left) - micros(right)) / DAY);
    }

    static @Nullable Value multiply(Value left, Value right) {
        if (left instanceof Value.Whole a && right instanceof Value.Whole b) {
            long product = a.number() * b.number();
            if (Math.multiplyHigh(a.number(), b.number()) == product >> 63) {
                return Value.of(product);
            }
        }
        return number(toDouble(left) * toDouble(right));
    }

    /** Rounds the number as it is printed, and halves away from zero. */
    static Value round(Value.Numeric number, double decimals) {
        int scale = (int) Math.clamp(decimals, -MAX_DECIMALS, MAX_DECIMALS);
        if (!number.isFinite() || (number instanceof Value.Whole && scale >= 0)) {
            return number;
        }
        BigDecimal rounded = new BigDecimal(number.toString()).setScale(scale, RoundingMode.HALF_UP);
        return scale <= 0 && rounded.toBigInteger().bitLength() < Long.SIZE
                ? Value.of(rounded.longValue())
                : Value.of(rounded.doubleValue());
    }

    /** Of a date or a timestamp from 1970, and of a time of day from midnight. */
    static long micros(Value time) {
        return time instanceof Value.Timestamp timestamp
                ? timestamp.epochMicros()
                : time instanceof Value.Date date ? date.epochDay() * DAY : TimeText.microsOf(time);
    }

    static long epochDay(Value time) {
        return Math.floorDiv(micros(time), DAY);
    }

    /** Orders two values of one type, or a date and a timestamp. */
    static int compare(Value left, Value right) {
        return (left instanceof Value.Date) != (right instanceof Value.Date)
                ? Long.compare(micros(left), micros(right))
                : left.compareTo(right);
    }
}
