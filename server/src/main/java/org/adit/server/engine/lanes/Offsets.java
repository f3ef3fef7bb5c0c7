package org.adit.server.engine.lanes;

import org.adit.protocol.Value;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Dictionary;

/** The distance of a dictionary's numbers from an origin. Integers subtract before they round, so none is lost. */
final class Offsets {
    private final Memory numbers;
    private final boolean wholeValues;
    private final boolean wholeOrigin;
    private final long exactOrigin;
    private final double roundedOrigin;

    Offsets(Dictionary dictionary, Value.Numeric origin) {
        this.numbers = new Memory(dictionary.data());
        this.wholeValues = dictionary.encoding() == Dictionary.Encoding.INT64;
        this.wholeOrigin = origin instanceof Value.Whole;
        this.exactOrigin = origin instanceof Value.Whole whole ? whole.number() : 0;
        this.roundedOrigin = origin.toDouble();
    }

    double of(int code) {
        long bits = numbers.getLong((code - 1L) * Long.BYTES);
        if (!wholeValues) {
            return Double.longBitsToDouble(bits) - roundedOrigin;
        }
        // With the same sign the difference cannot overflow, and with different signs nothing cancels.
        return wholeOrigin && (bits ^ exactOrigin) >= 0 ? (double) (bits - exactOrigin) : (double) bits - roundedOrigin;
    }
}
