package org.adit.server.ingest.cell;

/** Reads an integer that is spelled just as {@link Long#toString} spells it, so that its value gives the cell back. */
public final class PlainInteger {
    /** What any other cell is read as. */
    public static final long NONE = Long.MIN_VALUE;

    private static final int MAX_DIGITS = 18;

    private PlainInteger() {}

    /** The text has {@link ByteScanner#PADDING}. */
    public static long parse(byte[] text, int from, int length) {
        long word = ByteScanner.word(text, from);
        // Each term is negative for a cell that is empty, long, not all digits, or has a leading zero. As one test
        // they are always predicted, even if the lengths of the cells are not.
        int unusual = (length - 1)
                | (ByteScanner.leadingDigits(word) - length)
                | (((((int) word & 0xff) ^ '0') - 1) & (1 - length));
        return unusual < 0 ? parseAny(text, from, from + length) : ByteScanner.valueOfDigits(word, length);
    }

    private static long parseAny(byte[] text, int from, int to) {
        int first = from < to && text[from] == '-' ? from + 1 : from;
        if (first == to || to - first > MAX_DIGITS || text[first] == '0') {
            return NONE;
        }
        long magnitude = 0;
        for (int at = first; at < to; at++) {
            if (!PlainNumberParser.isDigit(text[at])) {
                return NONE;
            }
            magnitude = magnitude * 10 + (text[at] - '0');
        }
        return first == from ? magnitude : -magnitude;
    }
}
