package org.adit.server.mining;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.wire.TimeText;

/** Numbers, dates and timestamps as exact decimals, for arithmetic. */
public final class Amounts {
    private static final int SUM_BITS = 62;

    private Amounts() {}

    /** A finite number as it is printed, a date in days, or a timestamp or a time of day in microseconds. */
    public static BigDecimal of(Value value) {
        return switch (value) {
            case Value.Date date -> BigDecimal.valueOf(date.epochDay());
            case Value.Timestamp time -> BigDecimal.valueOf(time.epochMicros());
            case Value.Numeric number -> new BigDecimal(number.toString());
            case Value.Text text -> BigDecimal.valueOf(TimeText.microsOf(text));
        };
    }

    /** The value of an amount, of the same type as an example. */
    public static Value valueLike(Value example, BigDecimal amount) {
        BigInteger whole = amount.setScale(0, RoundingMode.CEILING).toBigInteger();
        return switch (example) {
            case Value.Date date -> new Value.Date(whole.longValueExact());
            case Value.Timestamp time -> new Value.Timestamp(whole.longValueExact());
            case Value.Text time -> TimeText.of(whole.longValueExact());
            // A double has no digits to spare for a fraction there.
            default ->
                whole.bitLength() > 52 && whole.bitLength() < Long.SIZE
                        ? Value.of(whole.longValue())
                        : Value.of(amount.doubleValue());
        };
    }

    public static boolean isFinite(Value value) {
        return !(value instanceof Value.Numeric number) || number.isFinite();
    }

    /** The rows in which a column of numbers is finite. */
    public static Cover finite(String column) {
        return Cover.select(Condition.of(column, Operator.ABOVE, Value.of(Double.NEGATIVE_INFINITY)))
                .and(Condition.of(column, Operator.BELOW, Value.of(Double.POSITIVE_INFINITY)));
    }

    /** The finest scale of a lane whose amounts, without their signs, add up to at most this much. */
    public static int scaleFor(double total) {
        return total == 0 ? 0 : SUM_BITS - 1 - Math.getExponent(total);
    }
}
