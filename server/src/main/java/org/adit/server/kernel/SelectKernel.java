package org.adit.server.kernel;

import java.util.Objects;
import org.agrona.UnsafeApi;

/** Finds the rows of a one-byte column that lie in a range, eight rows to a long. One thread uses an instance. */
public final class SelectKernel {
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    /** Multiplying by this moves the high bit of each byte into the top byte. */
    private static final long GATHER_HIGH_BITS = 0x0002040810204081L;

    private static final long BYTE_ARRAY = UnsafeApi.arrayBaseOffset(byte[].class);
    private static final long LONG_ARRAY = UnsafeApi.arrayBaseOffset(long[].class);

    private final byte[] flags = new byte[Words.BLOCK_ROWS / Byte.SIZE];

    /** Sets exactly the rows whose byte is from {@code low} to {@code high}, both included and in 0..255. */
    public void selectRange(long column, int rows, int low, int high, long[] result) {
        Objects.checkIndex(Words.LENGTH - 1, result.length);
        flagRange(column, Math.ceilDiv(rows, Byte.SIZE), low, high, flags);
        UnsafeApi.copyMemory(flags, BYTE_ARRAY, result, LONG_ARRAY, flags.length);
        Words.truncate(result, rows);
    }

    // A subtraction compares the low seven bits of all bytes without a borrow between them. The high bits then
    // decide: against a small bound either test is enough, against a large one both are needed.
    private static void flagRange(long column, int groups, int low, int high, byte[] flags) {
        long lowBits = (low & 0x7f) * ONES;
        long lowIsSmall = low < 0x80 ? -1 : 0;
        long highBits = high * ONES | HIGH_BITS;
        long highIsLarge = high >= 0x80 ? -1 : 0;
        for (int i = 0; i < groups; i++) {
            long bytes = UnsafeApi.getLong(column + 8L * i);
            long fromLow = (bytes | HIGH_BITS) - lowBits;
            long toHigh = highBits - (bytes & ~HIGH_BITS);
            long atLeast = (bytes & fromLow) | (lowIsSmall & (bytes | fromLow));
            long atMost = (~bytes & toHigh) | (highIsLarge & (~bytes | toHigh));
            flags[i] = (byte) (((atLeast & atMost & HIGH_BITS) * GATHER_HIGH_BITS) >>> 56);
        }
    }
}
