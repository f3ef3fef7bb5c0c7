package org.adit.protocol.primitives;

import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.jspecify.annotations.Nullable;

/**
 * A short way to ask for at most one lane beside the rows: the integer weight of each row, which a histogram sums beside
 * its counts. {@link Lanes} can ask for more.
 */
public sealed interface Measure {
    Measure NONE = new None();

    /** Every row weighs 0. */
    record None() implements Measure {}

    /** Splits the rows by a class: a member weighs 1 and any other row 0. */
    record Membership(Cover members) implements Measure {}

    /**
     * Sums a number in fixed point: a row weighs {@code round((value - origin) * 2^scale)}, and 0 without a value. The
     * caller chooses the scale so that sums fit in 63 bits.
     */
    record Sum(
            String column,
            Value.Numeric origin,
            int scale,
            @Nullable Shuffle shuffle) implements Measure {
        public Sum(String column, Value.Numeric origin, int scale) {
            this(column, origin, scale, null);
        }
    }

    /** Deals the values of some rows out among those rows at random. Other rows weigh 0. */
    record Shuffle(Cover rows, long seed) {}
}
