package org.adit.server.load;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/** Makes the dictionary of a column whose values are read as integers or doubles: any column but text. */
final class NumberRanker {
    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

    private final KeySorter keys;
    private boolean fractions;
    private @Nullable Long rounded;

    /** Empties the keys. */
    NumberRanker(KeySorter keys) {
        this.keys = keys;
        keys.clear();
    }

    void addWhole(long whole, int entry) {
        keys.add(fractions ? keyOfWhole(whole) : whole, entry);
    }

    boolean hasFractions() {
        return fractions;
    }

    void useFractions() {
        for (int i = 0; !fractions && i < keys.size(); i++) {
            keys.setKey(i, keyOfWhole(keys.key(i)));
        }
        fractions = true;
    }

    void addFraction(double fraction, int entry) {
        useFractions();
        // Adding 0.0 turns -0.0 into 0.0.
        keys.add(flipNegative(Double.doubleToLongBits(fraction + 0.0)), entry);
    }

    private long keyOfWhole(long whole) {
        if (rounded == null
                && (whole > MAX_EXACT_IN_DOUBLE || whole < -MAX_EXACT_IN_DOUBLE)
                && !Value.of((double) whole).equals(Value.of(whole))) {
            rounded = whole;
        }
        return flipNegative(Double.doubleToLongBits((double) whole));
    }

    /** Maps a double's bits to a long of the same order, and back. */
    private static long flipNegative(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }

    /** An integer that lost digits because the column also has fractions, if there is one. */
    Optional<Long> roundedInteger() {
        return Optional.ofNullable(rounded);
    }

    /** Writes each entry's code and returns the distinct values. Dates have been added in microseconds. */
    Dictionary rank(ColumnType type, Codes codeOfEntry, Scratch result) {
        for (int i = 0; type == ColumnType.DATE && i < keys.size(); i++) {
            keys.setKey(i, Math.floorDiv(keys.key(i), Value.Timestamp.MICROS_PER_DAY));
        }
        Memory codes = new Memory(codeOfEntry.data());
        keys.sort(0, keys.size());
        int distinct = 0;
        for (int i = 0; i < keys.size(); i++) {
            long key = keys.key(i);
            if (distinct == 0 || key != keys.key(distinct - 1)) {
                keys.setKey(distinct++, key);
            }
            codes.putInt((long) keys.entry(i) * Integer.BYTES, distinct);
        }
        MemorySegment data = result.allocate((long) distinct * Long.BYTES);
        Memory values = new Memory(data);
        for (int i = 0; i < distinct; i++) {
            values.putLong((long) i * Long.BYTES, fractions ? flipNegative(keys.key(i)) : keys.key(i));
        }
        return new Dictionary(fractions ? Dictionary.Encoding.FLOAT64 : Dictionary.Encoding.of(type), distinct, data);
    }
}
