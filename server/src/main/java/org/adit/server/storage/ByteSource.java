package org.adit.server.storage;

/** Bytes that are made as they are written. They are asked for in order, from multiples of eight. */
public interface ByteSource {
    void read(long from, byte[] target, int at, int length);
}
