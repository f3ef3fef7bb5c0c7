package org.adit.server.ingest.spill;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;

/** How the entries of a {@link ColumnChunk} are stored: as text, or as 64 bits that a source has typed already. */
public enum ValueForm {
    TEXT(ColumnType.TEXT),
    WHOLE(ColumnType.NUMBER),
    /** An integer that a text file has spelled plainly. The column's other cells decide whether it is a number. */
    DIGITS(ColumnType.NUMBER),
    /** The bits of a double. */
    DOUBLE(ColumnType.NUMBER),
    /** The bits of a float. It is spilled as the double with the same shortest decimal, so 0.1f stays 0.1. */
    FLOAT(ColumnType.NUMBER),
    /** Days from 1970. */
    DAYS(ColumnType.DATE),
    /** Microseconds from 1970. */
    MICROS(ColumnType.TIMESTAMP),
    /** 0 or 1. */
    BOOLEAN(ColumnType.BOOLEAN);

    /** No value is spelled in more bytes than this. */
    static final int MAX_SPELLED_BYTES = 32;

    private final ColumnType type;

    ValueForm(ColumnType type) {
        this.type = type;
    }

    public ColumnType type() {
        return type;
    }

    /** The text that parses back to a value, for a column that turns out to need text. */
    String spell(long bits) {
        return switch (this) {
            case TEXT, WHOLE, DIGITS -> Long.toString(bits);
            case DOUBLE ->
                Double.isNaN(Double.longBitsToDouble(bits))
                        ? ""
                        : Value.of(Double.longBitsToDouble(bits)).toString();
            case FLOAT -> DOUBLE.spell(widen(bits));
            case DAYS -> new Value.Date(bits).toString();
            case MICROS -> new Value.Timestamp(bits).toString();
            case BOOLEAN -> Boolean.toString(bits != 0);
        };
    }

    /** Turns the bits of a {@link #FLOAT} into those of a {@link #DOUBLE}. */
    static long widen(long floatBits) {
        float number = Float.intBitsToFloat((int) floatBits);
        boolean isExact = !Float.isFinite(number) || (Math.abs(number) < 1 << 24 && number == (int) number);
        return Double.doubleToRawLongBits(isExact ? number : JavaDoubleParser.parseDouble(Float.toString(number)));
    }
}
