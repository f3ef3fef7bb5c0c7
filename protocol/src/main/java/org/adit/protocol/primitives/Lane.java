package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.jspecify.annotations.Nullable;

/**
 * One figure that adds up over rows. Each row has a whole amount in a lane, and a bin, a leaf or a cell holds the sum of
 * its rows' amounts. Whole numbers add and subtract exactly in any order, so threads, caches and partitions all agree.
 *
 * <p>A lane without factors counts: each of its rows has the amount 1. A lane with factors sums in fixed point: a row has
 * {@code round(product of (value - origin) * 2^scale)}, and 0 if a value is missing. The caller chooses the scale so that
 * the sum over all rows fits in 63 bits.
 *
 * @param rows any other row has the amount 0
 * @param shuffle if not null, deals the products out at random among its rows
 */
public record Lane(Cover rows, List<Factor> factors, int scale, Measure.@Nullable Shuffle shuffle) {
    public static final int MAX_FACTORS = 6;

    /** Beyond this, no double gives an amount other than 0 or an overflow. */
    public static final int MAX_SCALE = 2000;

    /** Counts every row. */
    public static final Lane ROWS = count(Cover.ALL);

    /** A column of numbers, less an origin. An origin near the values leaves more bits for their differences. */
    public record Factor(String column, Value.Numeric origin) {}

    // Not the compact form, whose parameters lose @Nullable in the class file.
    public Lane(Cover rows, List<Factor> factors, int scale, Measure.@Nullable Shuffle shuffle) {
        this.rows = rows;
        this.factors = List.copyOf(factors);
        this.scale = scale;
        this.shuffle = shuffle;
        if (factors.size() > MAX_FACTORS || scale < -MAX_SCALE || scale > MAX_SCALE) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a lane can have " + MAX_FACTORS + " factors, and a scale from " + -MAX_SCALE + " to " + MAX_SCALE);
        }
        if (factors.isEmpty() && (scale != 0 || shuffle != null)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "a lane that counts takes no scale and no shuffle; give it a factor");
        }
    }

    /** Counts the rows of a cover. */
    public static Lane count(Cover rows) {
        return new Lane(rows, List.of(), 0, null);
    }

    /** Sums a column. */
    public static Lane sum(String column, Value.Numeric origin, int scale) {
        return product(List.of(new Factor(column, origin)), scale);
    }

    /** Sums a product of columns, such as a square or a weighted number. */
    public static Lane product(List<Factor> factors, int scale) {
        return new Lane(Cover.ALL, factors, scale, null);
    }

    /** This lane over only those of its rows that are in a cover. */
    public Lane within(Cover cover) {
        return new Lane(rows.semijoin(cover), factors, scale, shuffle);
    }

    /** This lane with its values dealt out at random among some rows. Lanes with the same rows and seed move together. */
    public Lane shuffled(Cover among, long seed) {
        return new Lane(rows, factors, scale, new Measure.Shuffle(among, seed));
    }

    /** Whether the lane counts rows, rather than summing numbers. */
    public boolean isCount() {
        return factors.isEmpty();
    }
}
