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

    /** Groups of eight rows handled at a time, which stay in the nearest cache between the two loops. */
    private static final int GROUPS = 1024;

    private final long[] wideFlags = new long[GROUPS];
    private final byte[] flags = new byte[GROUPS];

    /** Sets exactly the rows whose byte is from {@code low} to {@code high}, both included and in 0..255. */
    public void selectRange(long column, int rows, int low, int high, long[] result) {
        Objects.checkIndex(Words.LENGTH - 1, result.length);
        int groups = Math.ceilDiv(Math.min(rows, Words.BLOCK_ROWS), Byte.SIZE);
        for (int first = 0; first < groups; first += GROUPS) {
            // Two loops, because the JIT vectorises each of them but not the two as one.
            flagRange(column + 8L * first, Math.min(GROUPS, groups - first), low, high, wideFlags);
            narrow(wideFlags, flags);
            UnsafeApi.copyMemory(flags, BYTE_ARRAY, result, LONG_ARRAY + first, GROUPS);
        }
        Words.truncate(result, rows);
    }

    private static void narrow(long[] wide, byte[] narrow) {
        for (int i = 0; i < GROUPS; i++) {
            narrow[i] = (byte) wide[i];
        }
    }

    // A subtraction compares the low seven bits of all bytes without a borrow between them. The high bits then
    // decide: against a small bound either test is enough, against a large one both are needed.
    private static void flagRange(long column, int groups, int low, int high, long[] flags) {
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
            flags[i] = ((atLeast & atMost & HIGH_BITS) * GATHER_HIGH_BITS) >>> 56;
        }
    }
}
