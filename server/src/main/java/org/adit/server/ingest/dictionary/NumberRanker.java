package org.adit.server.ingest.dictionary;

import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.BiFunction;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Builds the dictionary of a column of numbers, dates, timestamps or booleans.
 *
 * <p>Each value becomes a 64-bit key that sorts as the value does, and {@link KeyRanker} ranks the keys. An integer is
 * its own key. At the first fraction all keys become doubles, with the bits of negative ones flipped so that they
 * compare as integers. If all fractions have few decimals, as prices do, they are scaled to integers before ranking,
 * which often avoids the sort.
 *
 * <p>One thread uses an instance.
 */
public final class NumberRanker {
    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;
    /**
     * Below this, scaling errs by less than a half. So a fraction that is exact at one scale is exact at the larger
     * ones too.
     */
    private static final double MAX_SCALED = 1e15;

    private final KeySorter keys;
    private boolean fractions;
    private @Nullable Long rounded;

    /** Empties the keys. */
    public NumberRanker(KeySorter keys) {
        this.keys = keys;
        keys.clear();
    }

    public void addWhole(long whole, int entry) {
        keys.add(fractions ? keyOfWhole(whole) : whole, entry);
    }

    public boolean isEmpty() {
        return keys.size() == 0;
    }

    public boolean hasFractions() {
        return fractions;
    }

    public void useFractions() {
        for (int i = 0; !fractions && i < keys.size(); i++) {
            keys.setKey(i, keyOfWhole(keys.key(i)));
        }
        fractions = true;
    }

    public void addFraction(double fraction, int entry) {
        useFractions();
        // Adding 0.0 turns -0.0 into 0.0.
        keys.add(Dictionary.flipNegative(Double.doubleToLongBits(fraction + 0.0)), entry);
    }

    private long keyOfWhole(long whole) {
        if (rounded == null
                && (whole > MAX_EXACT_IN_DOUBLE || whole < -MAX_EXACT_IN_DOUBLE)
                && !Value.of((double) whole).equals(Value.of(whole))) {
            rounded = whole;
        }
        return Dictionary.flipNegative(Double.doubleToLongBits((double) whole));
    }

    /** Multiplies each number by a power of ten, as its decimal digits would be, so that 0.07 becomes exactly 7. */
    public void scaleByPowerOfTen(int power) {
        useFractions();
        for (int i = 0; i < keys.size(); i++) {
            double number = fraction(i);
            double scaled = Double.isFinite(number)
                    ? BigDecimal.valueOf(number).scaleByPowerOfTen(power).doubleValue()
                    : number;
            keys.setKey(i, Dictionary.flipNegative(Double.doubleToLongBits(scaled)));
        }
    }

    /** Offers each two neighbouring entries that have one value to a test, and returns its first answer. */
    public <T> Optional<T> findAmongEqual(BiFunction<Integer, Integer, Optional<T>> test) {
        keys.sort(0, keys.size());
        Optional<T> found = Optional.empty();
        for (int i = 1; i < keys.size() && found.isEmpty(); i++) {
            if (keys.key(i) == keys.key(i - 1)) {
                found = test.apply(keys.entry(i - 1), keys.entry(i));
            }
        }
        return found;
    }

    /** An integer that lost digits because the column also has fractions, if there is one. */
    public Optional<Long> roundedInteger() {
        return Optional.ofNullable(rounded);
    }

    /** Writes each entry's code and returns the distinct values. Dates have been added in microseconds. */
    public Dictionary rank(ColumnType type, Codes codeOfEntry, Scratch result) {
        for (int i = 0; type == ColumnType.DATE && i < keys.size(); i++) {
            keys.setKey(i, Math.floorDiv(keys.key(i), Value.Timestamp.MICROS_PER_DAY));
        }
        double scale = fractions ? decimalScale() : 0;
        for (int i = 0; scale > 0 && i < keys.size(); i++) {
            keys.setKey(i, (long) Math.rint(fraction(i) * scale));
        }
        int distinct = KeyRanker.assign(keys, new Memory(codeOfEntry.data()), result);
        MemorySegment data = result.allocate((long) distinct * Long.BYTES);
        Memory values = new Memory(data);
        for (int i = 0; i < distinct; i++) {
            long key = keys.key(i);
            values.putLong(
                    (long) i * Long.BYTES,
                    scale > 0
                            ? Double.doubleToRawLongBits((double) key / scale)
                            : fractions ? Dictionary.flipNegative(key) : key);
        }
        return new Dictionary(fractions ? Dictionary.Encoding.FLOAT64 : Dictionary.Encoding.of(type), distinct, data);
    }

    /**
     * The power of ten that turns every fraction into an integer without loss, or 0 if there is none. Such integers lie
     * close together, and the bits of doubles do not.
     */
    private double decimalScale() {
        double scale = 1;
        double largest = 0;
        for (int i = 0; i < keys.size(); i++) {
            double fraction = fraction(i);
            largest = Math.max(largest, Math.abs(fraction));
            while (Math.rint(fraction * scale) / scale != fraction) {
                scale *= 10;
                if (scale > MAX_SCALED) {
                    return 0;
                }
            }
        }
        return largest * scale < MAX_SCALED ? scale : 0;
    }

    private double fraction(int index) {
        return Double.longBitsToDouble(Dictionary.flipNegative(keys.key(index)));
    }
}
