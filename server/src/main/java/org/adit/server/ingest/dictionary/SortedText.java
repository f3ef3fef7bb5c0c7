package org.adit.server.ingest.dictionary;

import java.util.stream.IntStream;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.ByteSource;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/** The distinct cells of a column in order, where they lie in the spill. Read as bytes, they are a text dictionary. */
public final class SortedText implements ByteSource {
    private static final int LENGTH_BITS = 26;
    private static final int AHEAD = 32;

    private final Memory spill;
    private final KeySorter places;
    private final int size;
    private final long offsetBytes;
    private long nextOffset;
    private int value;
    private int copiedOfValue;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that warm the cache.
    private int touched;

    /** The first {@code size} keys are the places of the values. */
    SortedText(Memory spill, KeySorter places, int size) {
        this.spill = spill;
        this.places = places;
        this.size = size;
        this.offsetBytes = (size + 1L) * Long.BYTES;
        this.nextOffset = offsetBytes;
    }

    /** An offset in the spill and a length, as one number. */
    static long place(long offset, int length) {
        return offset << LENGTH_BITS | length;
    }

    static long offsetAt(long place) {
        return place >>> LENGTH_BITS;
    }

    static int lengthAt(long place) {
        return (int) place & ((1 << LENGTH_BITS) - 1);
    }

    public Dictionary writeTo(SegmentWriter segment, int position, Scratch scratch) {
        long bytes = offsetBytes
                + IntStream.range(0, size)
                        .mapToLong(i -> lengthAt(places.key(i)))
                        .sum();
        return segment.writeText(position, size, bytes, this, scratch);
    }

    @Override
    public void read(long from, byte[] target, int start, int length) {
        int at = start;
        int end = start + length;
        for (long index = from / Long.BYTES; at < end && index <= size; index++, at += Long.BYTES) {
            ByteScanner.putWord(target, at, nextOffset);
            nextOffset += index < size ? lengthAt(places.key((int) index)) : 0;
        }
        while (at < end) {
            if (value % AHEAD == 0) {
                touchAhead();
            }
            long place = places.key(value);
            int count = Math.min(end - at, lengthAt(place) - copiedOfValue);
            spill.copyTo(offsetAt(place) + copiedOfValue, target, at, count);
            at += count;
            copiedOfValue += count;
            if (copiedOfValue == lengthAt(place)) {
                value++;
                copiedOfValue = 0;
            }
        }
    }

    /** The values lie all over the spill. A tight loop fetches many at a time, which the copies would not. */
    private void touchAhead() {
        int sum = 0;
        for (int i = value; i < Math.min(size, value + AHEAD); i++) {
            long place = places.key(i);
            sum += spill.getByte(offsetAt(place)) + spill.getByte(offsetAt(place) + lengthAt(place) - 1);
        }
        touched = sum;
    }
}
