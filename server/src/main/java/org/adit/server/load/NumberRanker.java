package org.adit.server.load;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import org.adit.protocol.Value;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/** Makes the dictionary of a column in which every cell is a number or missing. */
final class NumberRanker {
    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

    private final KeySorter keys;
    private final NumberParser parser = new NumberParser();
    private boolean fractions;
    private @Nullable Long rounded;

    NumberRanker(KeySorter keys) {
        this.keys = keys;
    }

    /** Reads the entries, and returns the first that is neither a number nor missing. */
    Optional<String> readUntilWord(List<Piece> pieces, MissingMarkers missing) {
        int entry = 0;
        for (Piece piece : pieces) {
            byte[] text = piece.text();
            int[] bounds = piece.bounds();
            for (int i = 0; i + 1 < bounds.length; i++, entry++) {
                if (!missing.isMissing(text, bounds[i], bounds[i + 1])
                        && !add(parser.parse(text, bounds[i], bounds[i + 1]), entry)
                        && !missing.isMissingAmongNumbers(text, bounds[i], bounds[i + 1])) {
                    return Optional.of(new String(text, bounds[i], bounds[i + 1] - bounds[i], UTF_8));
                }
            }
        }
        return Optional.empty();
    }

    private boolean add(NumberParser.Kind kind, int entry) {
        if (kind == NumberParser.Kind.WHOLE) {
            keys.add(fractions ? keyOfWhole(parser.whole()) : parser.whole(), entry);
        } else if (kind == NumberParser.Kind.FRACTION) {
            for (int i = 0; !fractions && i < keys.size(); i++) {
                keys.setKey(i, keyOfWhole(keys.key(i)));
            }
            fractions = true;
            // Adding 0.0 turns -0.0 into 0.0.
            keys.add(flipNegative(Double.doubleToLongBits(parser.fraction() + 0.0)), entry);
        }
        return kind == NumberParser.Kind.WHOLE || kind == NumberParser.Kind.FRACTION;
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

    /** Writes each entry's code and returns the distinct values. */
    Dictionary rank(Codes codeOfEntry, Scratch result) {
        keys.sort(0, keys.size());
        int distinct = 0;
        for (int i = 0; i < keys.size(); i++) {
            long key = keys.key(i);
            if (distinct == 0 || key != keys.key(distinct - 1)) {
                keys.setKey(distinct++, key);
            }
            codeOfEntry.set(keys.entry(i), distinct);
        }
        MemorySegment data = result.allocate((long) distinct * Long.BYTES);
        for (int i = 0; i < distinct; i++) {
            data.setAtIndex(JAVA_LONG_UNALIGNED, i, fractions ? flipNegative(keys.key(i)) : keys.key(i));
        }
        return new Dictionary(fractions ? Dictionary.Encoding.FLOAT64 : Dictionary.Encoding.INT64, distinct, data);
    }
}
