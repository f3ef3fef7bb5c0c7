package org.adit.server.ingest.cell;

import org.adit.server.kernel.Memory;

/**
 * Searches byte arrays and parses digits eight bytes at a time, by arithmetic on a little-endian 64-bit word (SWAR). A
 * word may reach past the range that is asked for, so arrays need {@link #PADDING} bytes after their content.
 */
public final class ByteScanner {
    public static final int PADDING = 8;

    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private ByteScanner() {}

    public static long word(byte[] bytes, int at) {
        return Memory.getLong(bytes, at);
    }

    public static void putWord(byte[] bytes, int at, long word) {
        Memory.putLong(bytes, at, word);
    }

    /** The first {@code length} bytes at a position, up to eight, with zeros for the rest. */
    public static long prefix(byte[] bytes, int at, int length) {
        return word(bytes, at) & (length >= Long.BYTES ? -1 : (1L << (length * Byte.SIZE)) - 1);
    }

    /** The first position of a byte from {@code from}, or {@code end}. */
    public static int find(byte[] bytes, int from, int end, byte wanted) {
        for (int at = from; at < end; at += Long.BYTES) {
            long hits = zeroBytes(word(bytes, at) ^ (ONES * wanted));
            if (hits != 0) {
                return Math.min(end, at + Long.numberOfTrailingZeros(hits) / Byte.SIZE);
            }
        }
        return end;
    }

    /** The first position of the separator or a line end from {@code from}, or {@code end}. */
    public static int findCellEnd(byte[] bytes, int from, int end, byte separator) {
        // This is not a counted loop, because the JIT sets those up for many iterations, and most cells need one or
        // two.
        int at = from;
        int passed;
        do {
            long word = word(bytes, at);
            long hits = zeroBytes(word ^ (ONES * separator))
                    | zeroBytes(word ^ (ONES * '\n'))
                    | zeroBytes(word ^ (ONES * '\r'));
            passed = Long.numberOfTrailingZeros(hits) >>> 3;
            at += passed;
        } while (passed == Long.BYTES && at < end);
        return Math.min(end, at);
    }

    /** How many of a word's first bytes are ASCII digits. */
    static int leadingDigits(long word) {
        long values = word ^ (ONES * '0');
        return Long.numberOfTrailingZeros(((values + ONES * (0x80 - 10)) | values) & HIGH_BITS) >>> 3;
    }

    /**
     * The value of the first {@code count} bytes of a word, which are ASCII digits. Three multiplications join them
     * into pairs, then fours, then one number.
     */
    static long valueOfDigits(long word, int count) {
        // Java takes a shift by 64 bits as one by 0, so this shifts twice by half.
        int half = (Long.BYTES - count) * Byte.SIZE / 2;
        long digits = (word & (ONES * 0x0f)) << half << half;
        long pairs = (digits * 10 + (digits >>> 8)) & 0x00ff00ff00ff00ffL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000ffff0000ffffL;
        return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
    }

    /** The first position of a zero or of a byte outside ASCII, or {@code end}. */
    public static int findZeroOrNonAscii(byte[] bytes, int from, int end) {
        for (int at = from; at < end; at += Long.BYTES) {
            long word = word(bytes, at);
            long hits = (word & HIGH_BITS) | zeroBytes(word);
            if (hits != 0) {
                return Math.min(end, at + Long.numberOfTrailingZeros(hits) / Byte.SIZE);
            }
        }
        return end;
    }

    /**
     * Sets the high bit of each zero byte. Only the lowest of these bits is reliable, as a borrow can set higher ones.
     */
    private static long zeroBytes(long word) {
        return (word - ONES) & ~word & HIGH_BITS;
    }

    /** Moves the bounds of a cell, at {@code 2 * cell} and the next place, past white space and no-break spaces. */
    public static void trim(byte[] bytes, int[] bounds, int cell) {
        int from = bounds[2 * cell];
        int to = bounds[2 * cell + 1];
        for (int width; from < to && (width = spaceWidth(bytes, from, from + 1 < to ? from : -1)) > 0; ) {
            from += width;
        }
        for (int width; from < to && (width = spaceWidth(bytes, to - 1, to - 2 >= from ? to - 2 : -1)) > 0; ) {
            to -= width;
        }
        bounds[2 * cell] = from;
        bounds[2 * cell + 1] = to;
    }

    /** 1 for white space at {@code single}, 2 for a no-break space at {@code pair} unless that is -1, else 0. */
    private static int spaceWidth(byte[] bytes, int single, int pair) {
        if (bytes[single] == ' ' || (bytes[single] >= '\t' && bytes[single] <= '\r')) {
            return 1;
        }
        return pair >= 0 && bytes[pair] == (byte) 0xc2 && bytes[pair + 1] == (byte) 0xa0 ? 2 : 0;
    }

    public static boolean isLineEnd(byte b) {
        return b == '\n' || b == '\r';
    }

    /** The number of LF, CRLF and CR line ends in a range. */
    public static int countLines(byte[] bytes, int from, int to) {
        int lines = 0;
        for (int at = from; at < to; at++) {
            if (bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == to || bytes[at + 1] != '\n'))) {
                lines++;
            }
        }
        return lines;
    }
}
