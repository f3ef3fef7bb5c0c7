package org.adit.server.ingest.text;

import java.util.Arrays;
import org.adit.server.ingest.Bytes;

/** Whole records of a delimited file, in a buffer that one thread reuses. */
final class Chunk {
    byte[] bytes = new byte[Bytes.PADDING];
    int length;
    /** The position among the file's chunks. */
    int number;
    /** Whether reading stopped inside a record because it is past the limit. */
    boolean overlong;

    static Chunk copyOf(byte[] bytes, int length) {
        Chunk chunk = new Chunk();
        chunk.bytes = Arrays.copyOf(bytes, length + Bytes.PADDING);
        chunk.length = length;
        return chunk;
    }

    void reserve(int capacity) {
        if (bytes.length < capacity + Bytes.PADDING) {
            bytes = Arrays.copyOf(bytes, capacity + Bytes.PADDING);
        }
    }
}
