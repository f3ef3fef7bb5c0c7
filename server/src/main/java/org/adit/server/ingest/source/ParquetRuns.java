package org.adit.server.ingest.source;

import java.util.Arrays;
import org.adit.server.ingest.cell.ByteScanner;

/**
 * Reads small numbers as Parquet stores levels and positions in a dictionary: in runs that either repeat one number or
 * hold groups of eight with a fixed number of bits each. One thread uses an instance.
 */
final class ParquetRuns {
    private final byte[] bytes;
    private final int end;
    private final int bits;

    /** Where the next run starts. */
    private int position;

    private long leftInRun;
    private int repeated;

    /** The position of the next number in bits, or -1 in a run that repeats one. */
    private long nextBit;

    ParquetRuns(byte[] bytes, int from, int end, int bits) {
        if (bits > Integer.SIZE || from > end) {
            throw ParquetValues.cutShort();
        }
        this.bytes = bytes;
        this.position = from;
        this.end = end;
        this.bits = bits;
    }

    /** Passes the next numbers if one run shows that they all equal this one. */
    boolean skipRepeats(int number, int count) {
        startRunIfEnded();
        boolean repeats = nextBit < 0 && repeated == number && leftInRun >= count;
        leftInRun -= repeats ? count : 0;
        return repeats;
    }

    void read(int[] target, int from, int count) {
        for (int at = from; at < from + count; ) {
            startRunIfEnded();
            int taken = (int) Math.min(leftInRun, from + count - at);
            if (nextBit < 0) {
                Arrays.fill(target, at, at + taken, repeated);
            } else {
                unpack(target, at, at + taken);
            }
            leftInRun -= taken;
            at += taken;
        }
    }

    private void unpack(int[] target, int from, int to) {
        long last = nextBit + (long) (to - from) * bits;
        if (last > (long) end * Byte.SIZE) {
            throw ParquetValues.cutShort();
        }
        int first = (int) (nextBit >>> 3);
        if ((last >>> 3) + Long.BYTES > bytes.length) {
            unpack(Arrays.copyOfRange(bytes, first, (int) (last >>> 3) + Long.BYTES), nextBit & 7, target, from, to);
        } else {
            unpack(bytes, nextBit, target, from, to);
        }
        nextBit = last;
    }

    private void unpack(byte[] padded, long firstBit, int[] target, int from, int to) {
        int step = bits;
        long mask = (1L << step) - 1;
        long bit = firstBit;
        for (int at = from; at < to; at++, bit += step) {
            target[at] = (int) ((ByteScanner.word(padded, (int) (bit >>> 3)) >>> (bit & 7)) & mask);
        }
    }

    private void startRunIfEnded() {
        while (leftInRun == 0) {
            long header = 0;
            for (int shift = 0, part = 0x80; part >= 0x80 && shift < Integer.SIZE; shift += 7) {
                part = nextByte();
                header |= (part & 0x7fL) << shift;
            }
            leftInRun = header >>> 1;
            if ((header & 1) == 0) {
                nextBit = -1;
                repeated = 0;
                for (int shift = 0; shift < bits; shift += Byte.SIZE) {
                    repeated |= nextByte() << shift;
                }
            } else {
                nextBit = (long) position * Byte.SIZE;
                position = (int) Math.min(end, position + leftInRun * bits);
                leftInRun *= Byte.SIZE;
            }
        }
    }

    private int nextByte() {
        if (position >= end) {
            throw ParquetValues.cutShort();
        }
        return bytes[position++] & 0xff;
    }
}
