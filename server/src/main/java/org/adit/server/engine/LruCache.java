package org.adit.server.engine;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the most recently used values within a number of bytes. One thread calls at a time. */
final class LruCache<K, V> {
    /** Bounds the time that a look through all entries takes. */
    private static final int MAX_ENTRIES = 4096;

    private final LinkedHashMap<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final ToLongFunction<V> bytesOf;
    private final long capacity;
    private long bytes;

    LruCache(long capacity, ToLongFunction<V> bytesOf) {
        this.capacity = capacity;
        this.bytesOf = bytesOf;
    }

    @Nullable
    V get(K key) {
        return entries.get(key);
    }

    void put(K key, V value) {
        V replaced = entries.put(key, value);
        bytes += bytesOf.applyAsLong(value) - (replaced == null ? 0 : bytesOf.applyAsLong(replaced));
        while (bytes > capacity || entries.size() > MAX_ENTRIES) {
            bytes -= bytesOf.applyAsLong(entries.pollFirstEntry().getValue());
        }
    }

    /** The entries, the most recently used first. Use no other method while reading them. */
    Iterable<Map.Entry<K, V>> recentFirst() {
        return entries.sequencedEntrySet().reversed();
    }
}
