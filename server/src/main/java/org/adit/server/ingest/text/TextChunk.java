package org.adit.server.ingest.text;

import java.util.Arrays;
import org.adit.server.ingest.cell.ByteScanner;

/** Whole records of a delimited file, in a buffer that one thread reuses. */
final class TextChunk {
    byte[] bytes = new byte[ByteScanner.PADDING];
    int length;
    /** The position among the file's chunks. */
    int number;

    boolean isLast;

    /** Whether reading stopped inside a record because it is past the limit. */
    boolean overlong;

    static TextChunk copyOf(byte[] bytes, int length) {
        TextChunk chunk = new TextChunk();
        chunk.bytes = Arrays.copyOf(bytes, length + ByteScanner.PADDING);
        chunk.length = length;
        return chunk;
    }

    void reserve(int capacity) {
        if (bytes.length < capacity + ByteScanner.PADDING) {
            bytes = Arrays.copyOf(bytes, capacity + ByteScanner.PADDING);
        }
    }
}
