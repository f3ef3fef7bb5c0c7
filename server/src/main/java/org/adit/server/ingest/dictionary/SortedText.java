package org.adit.server.ingest.dictionary;

import java.util.stream.IntStream;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.ByteSource;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/**
 * The distinct values of a text column in sorted order, as references into the spill.
 *
 * <p>As a {@link ByteSource} it produces the stored form of a text dictionary: {@code size + 1} offsets of eight bytes,
 * and then the text of each value. So the dictionary is written without being assembled in memory. It can be read only
 * once, from start to end, by one thread.
 */
public final class SortedText implements ByteSource {
    private static final int LENGTH_BITS = 26;
    private static final int PREFETCHED_VALUES = 32;

    private final Memory spill;
    private final KeySorter spans;
    private final int size;
    private final long offsetBytes;
    private long nextOffset;
    private int value;
    private int copiedOfValue;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that warm the cache.
    private int touched;

    /** The first {@code size} keys are the {@linkplain #span spans} of the values. */
    SortedText(Memory spill, KeySorter spans, int size) {
        this.spill = spill;
        this.spans = spans;
        this.size = size;
        this.offsetBytes = (size + 1L) * Long.BYTES;
        this.nextOffset = offsetBytes;
    }

    /** Packs an offset in the spill and a length into one number. */
    static long span(long offset, int length) {
        return offset << LENGTH_BITS | length;
    }

    static long offsetAt(long span) {
        return span >>> LENGTH_BITS;
    }

    static int lengthAt(long span) {
        return (int) span & ((1 << LENGTH_BITS) - 1);
    }

    public Dictionary writeTo(SegmentWriter segment, int position, Scratch scratch) {
        long bytes = offsetBytes
                + IntStream.range(0, size)
                        .mapToLong(i -> lengthAt(spans.key(i)))
                        .sum();
        return segment.writeText(position, size, bytes, this, scratch);
    }

    @Override
    public void read(long from, byte[] target, int start, int length) {
        int at = start;
        int end = start + length;
        for (long index = from / Long.BYTES; at < end && index <= size; index++, at += Long.BYTES) {
            ByteScanner.putWord(target, at, nextOffset);
            nextOffset += index < size ? lengthAt(spans.key((int) index)) : 0;
        }
        while (at < end) {
            if (value % PREFETCHED_VALUES == 0) {
                prefetch();
            }
            long span = spans.key(value);
            int count = Math.min(end - at, lengthAt(span) - copiedOfValue);
            spill.copyTo(offsetAt(span) + copiedOfValue, target, at, count);
            at += count;
            copiedOfValue += count;
            if (copiedOfValue == lengthAt(span)) {
                value++;
                copiedOfValue = 0;
            }
        }
    }

    /**
     * Reads the next values into the cache. They lie all over the spill, and the processor overlaps the misses of this
     * tight loop, as it would not those of the copies.
     */
    private void prefetch() {
        int sum = 0;
        for (int i = value; i < Math.min(size, value + PREFETCHED_VALUES); i++) {
            long span = spans.key(i);
            sum += spill.getByte(offsetAt(span)) + spill.getByte(offsetAt(span) + lengthAt(span) - 1);
        }
        touched = sum;
    }
}
