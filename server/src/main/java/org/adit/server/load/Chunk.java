package org.adit.server.load;

import java.util.Arrays;

/** Whole records of a delimited file, in a buffer that one thread reuses. */
final class Chunk {
    byte[] bytes = new byte[Bytes.PADDING];
    int length;
    /** The position among the file's chunks. */
    int number;
    /** Whether reading stopped inside a record because it is past the limit. */
    boolean overlong;

    void reserve(int capacity) {
        if (bytes.length < capacity + Bytes.PADDING) {
            bytes = Arrays.copyOf(bytes, capacity + Bytes.PADDING);
        }
    }
}
