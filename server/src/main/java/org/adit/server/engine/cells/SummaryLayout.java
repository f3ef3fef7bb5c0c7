package org.adit.server.engine.cells;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.CellCursor;
import org.adit.server.storage.Dictionary;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the count, sum, minimum and maximum of a measure in {@link #LONGS} longs for each cell.
 *
 * <p>The sum is a 128-bit fixed-point number, so the order of adding cannot change it. Integers are added exactly.
 * Fractions are scaled so that the column's largest value takes 95 bits, and are rounded to that scale. The minimum and
 * maximum are longs that sort as their values do.
 */
final class SummaryLayout {
    static final int LONGS = 5;

    private static final int COUNT = 0;
    private static final int SUM_HIGH = 1;
    private static final int SUM_LOW = 2;
    private static final int MIN = 3;
    private static final int MAX = 4;
    /** Leaves 31 bits for the rows of a table and one for the sign. */
    private static final int VALUE_BITS = 95;

    private final boolean integers;
    private final int scale;
    private final BigDecimal unit;

    /** {@code largest} bounds the magnitude of the column's values, and matters only if they are not all integers. */
    SummaryLayout(boolean integers, double largest) {
        this.integers = integers;
        this.scale = integers ? 0 : VALUE_BITS - 1 - Math.getExponent(largest);
        this.unit = scale <= 0 ? BigDecimal.TWO.pow(-scale) : new BigDecimal("0.5").pow(scale);
    }

    /** A value as a long that sorts as it does. */
    long numberOf(Dictionary dictionary, int code) {
        long bits = dictionary.bits(code);
        return integers
                ? bits
                : Dictionary.flipNegative(
                        dictionary.encoding() == Dictionary.Encoding.INT64
                                ? Double.doubleToLongBits((double) bits)
                                : bits);
    }

    private static double fraction(long number) {
        return Double.longBitsToDouble(Dictionary.flipNegative(number));
    }

    void add(long[] cells, int at, long number) {
        if (integers) {
            add(cells, at, 1, number >> 63, number, number, number);
            return;
        }
        // No cast takes a double to more than 64 bits, so the value is split exactly into three parts of 32 bits.
        double scaled = Math.rint(Math.scalb(fraction(number), scale));
        long high = (long) (scaled * 0x1p-64);
        double rest = scaled - (double) high * 0x1p64;
        long middle = (long) (rest * 0x1p-32);
        long low = (long) (rest - (double) middle * 0x1p32);
        add(cells, at, 1, high + (middle >> 32), middle << 32, number, number);
        addToSum(cells, at, low >> 63, low);
    }

    static void merge(long[] cells, int at, int other) {
        if (cells[other + COUNT] > 0) {
            add(
                    cells,
                    at,
                    cells[other + COUNT],
                    cells[other + SUM_HIGH],
                    cells[other + SUM_LOW],
                    cells[other + MIN],
                    cells[other + MAX]);
        }
    }

    private static void add(long[] cells, int at, long count, long high, long low, long min, long max) {
        boolean isFirst = cells[at + COUNT] == 0;
        cells[at + MIN] = isFirst ? min : Math.min(min, cells[at + MIN]);
        cells[at + MAX] = isFirst ? max : Math.max(max, cells[at + MAX]);
        cells[at + COUNT] += count;
        addToSum(cells, at, high, low);
    }

    private static void addToSum(long[] cells, int at, long high, long low) {
        cells[at + SUM_LOW] += low;
        cells[at + SUM_HIGH] += high + (Long.compareUnsigned(cells[at + SUM_LOW], low) < 0 ? 1 : 0);
    }

    CellCursor.@Nullable Summary read(long[] cells, int at) {
        if (cells[at + COUNT] == 0) {
            return null;
        }
        byte[] sum = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(cells[at + SUM_HIGH])
                .putLong(cells[at + SUM_LOW])
                .array();
        return new CellCursor.Summary(
                cells[at + COUNT],
                new BigDecimal(new BigInteger(sum)).multiply(unit),
                value(cells[at + MIN]),
                value(cells[at + MAX]));
    }

    private Value.Numeric value(long number) {
        return integers ? Value.of(number) : Value.of(fraction(number));
    }
}
