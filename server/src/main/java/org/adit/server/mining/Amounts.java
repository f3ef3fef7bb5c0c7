package org.adit.server.mining;

import java.math.BigDecimal;
import org.adit.protocol.Value;

/** Numbers, dates and timestamps as exact decimals, for arithmetic. */
public final class Amounts {
    private Amounts() {}

    /** A finite number as it is printed, a date in days, or a timestamp in microseconds. */
    public static BigDecimal of(Value value) {
        return switch (value) {
            case Value.Date date -> BigDecimal.valueOf(date.epochDay());
            case Value.Timestamp time -> BigDecimal.valueOf(time.epochMicros());
            default -> new BigDecimal(value.toString());
        };
    }
}
