package org.adit.server.kernel;

import java.util.Objects;
import org.agrona.UnsafeApi;

/** Lists the rows of a dense bitmap a byte at a time, from a table of each byte's set bits. Its time does not depend on the rows. */
final class DenseRows {
    /** With fewer rows in a block, finding each bit is faster. */
    static final int MIN_ROWS = Words.BLOCK_ROWS / 6;

    private static final long CHAR_ARRAY = UnsafeApi.arrayBaseOffset(char[].class);
    private static final long EACH_CHAR = 0x0001_0001_0001_0001L;

    /** For each byte, two words of four chars with the positions of its set bits. */
    private static final long[] POSITIONS = new long[2 << Byte.SIZE];

    static {
        for (int bits = 0; bits < 1 << Byte.SIZE; bits++) {
            for (int rest = bits, found = 0; rest != 0; rest &= rest - 1, found++) {
                POSITIONS[2 * bits + found / 4] |=
                        (long) Integer.numberOfTrailingZeros(rest) << (found % 4 * Character.SIZE);
            }
        }
    }

    private DenseRows() {}

    /** Eight rows are written for each byte. No more rows are listed than have been passed, so they end within the block. */
    static int list(long[] words, char[] rows) {
        Objects.checkIndex(Words.BLOCK_ROWS - 1, rows.length);
        long at = CHAR_ARRAY;
        long first = 0;
        for (int i = 0; i < Words.LENGTH; i++) {
            long word = words[i];
            for (int part = 0; part < Long.BYTES; part++, word >>>= Byte.SIZE, first += Byte.SIZE * EACH_CHAR) {
                int bits = (int) word & 0xff;
                UnsafeApi.putLong(rows, at, first + POSITIONS[2 * bits]);
                UnsafeApi.putLong(rows, at + Long.BYTES, first + POSITIONS[2 * bits + 1]);
                at += (long) Character.BYTES * Integer.bitCount(bits);
            }
        }
        return (int) ((at - CHAR_ARRAY) / Character.BYTES);
    }
}
