package org.adit.server.present;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;

/** A growing array of bytes, to which numbers are added least significant byte first. */
final class LittleEndianBytes extends ByteArrayOutputStream {
    void add(long number, int bytes) {
        for (int at = 0; at < bytes; at++) {
            write((int) (number >>> (at * Byte.SIZE)));
        }
    }

    /** Seven bits a byte, with the high bit set in all but the last. */
    void addVarint(long number) {
        long rest = number;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            write((int) (rest | 0x80));
        }
        write((int) rest);
    }

    void addBits(BitSet bits, int count) {
        writeBytes(Arrays.copyOf(bits.toByteArray(), Math.ceilDiv(count, Byte.SIZE)));
    }

    void padToWord() {
        add(0, -size() & (Long.BYTES - 1));
    }

    /** Takes no lock, which would cost more than the byte. */
    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    public void write(int octet) {
        if (count == buf.length) {
            buf = Arrays.copyOf(buf, 2 * count);
        }
        buf[count++] = (byte) octet;
    }
}
