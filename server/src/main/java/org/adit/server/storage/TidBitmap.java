package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.roaringbitmap.RoaringBitmap;

/**
 * The rows of a segment that hold one value: a RoaringBitmap in its portable format, without run containers.
 *
 * <p>The library writes it. Blocks are copied straight out of the mapped bytes, because the library's reader moves a
 * container one word at a time, which costs several times the count that follows.
 */
public final class TidBitmap {
    private static final int COOKIE_WITHOUT_RUNS = 12346;
    private static final int MAX_ARRAY_ROWS = 4096;

    private final MemorySegment data;
    private final int[] rowsByBlock;
    private final int[] offsetByBlock;

    TidBitmap(MemorySegment data, int segmentRows, String file) {
        this.data = data;
        int blocks = Math.ceilDiv(segmentRows, 1 << 16);
        rowsByBlock = new int[blocks];
        offsetByBlock = new int[blocks];
        if (data.get(JAVA_INT_UNALIGNED, 0) != COOKIE_WITHOUT_RUNS) {
            throw Frame.damaged(file, "a tid bitmap has an unknown form");
        }
        int containers = data.get(JAVA_INT_UNALIGNED, 4);
        for (int i = 0; i < containers; i++) {
            int block = data.get(JAVA_CHAR_UNALIGNED, 8 + 4L * i);
            rowsByBlock[block] = data.get(JAVA_CHAR_UNALIGNED, 10 + 4L * i) + 1;
            offsetByBlock[block] = data.get(JAVA_INT_UNALIGNED, 8 + 4L * containers + 4L * i);
        }
    }

    static MemorySegment encode(RoaringBitmap rows) {
        rows.removeRunCompression();
        ByteBuffer bytes = ByteBuffer.allocate(rows.serializedSizeInBytes());
        rows.serialize(bytes);
        return MemorySegment.ofArray(bytes.array());
    }

    public int rows(int block) {
        return rowsByBlock[block];
    }

    /** Whether the block is stored as a list of rows, whose reading takes time for each row. */
    public boolean isList(int block) {
        return rowsByBlock[block] <= MAX_ARRAY_ROWS;
    }

    /** Copies the 1,024 words of a block that is no list. */
    public void readWords(int block, long[] words) {
        MemorySegment.copy(data, JAVA_LONG_UNALIGNED, offsetByBlock[block], words, 0, words.length);
    }

    /** Copies the rows of a block that is a list, of which there are at most 4,096, and returns their number. */
    public int readList(int block, char[] rows) {
        MemorySegment.copy(data, JAVA_CHAR_UNALIGNED, offsetByBlock[block], rows, 0, rowsByBlock[block]);
        return rowsByBlock[block];
    }
}
