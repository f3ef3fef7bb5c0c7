package org.adit.server.runtime;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the most recently used values within a number of bytes. Any thread may call. */
public final class LruCache<K, V> {
    /** Bounds the time that a look through all entries takes. */
    private static final int MAX_ENTRIES = 4096;

    private final LinkedHashMap<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final ToLongFunction<V> bytesOf;
    private final long capacity;
    private long bytes;

    public LruCache(long capacity, ToLongFunction<V> bytesOf) {
        this.capacity = capacity;
        this.bytesOf = bytesOf;
    }

    public synchronized @Nullable V get(K key) {
        return entries.get(key);
    }

    public synchronized void put(K key, V value) {
        V replaced = entries.put(key, value);
        bytes += bytesOf.applyAsLong(value) - (replaced == null ? 0 : bytesOf.applyAsLong(replaced));
        while (bytes > capacity || entries.size() > MAX_ENTRIES) {
            bytes -= bytesOf.applyAsLong(entries.pollFirstEntry().getValue());
        }
    }

    public synchronized void removeIf(Predicate<K> unwanted) {
        entries.entrySet().removeIf(entry -> {
            boolean goes = unwanted.test(entry.getKey());
            bytes -= goes ? bytesOf.applyAsLong(entry.getValue()) : 0;
            return goes;
        });
    }

    public synchronized long bytes() {
        return bytes;
    }

    /** Up to {@code limit} of the wanted entries, the most recently used first. */
    public synchronized List<Map.Entry<K, V>> recent(Predicate<K> wanted, int limit) {
        List<Map.Entry<K, V>> found = new ArrayList<>();
        for (Map.Entry<K, V> entry : entries.sequencedEntrySet().reversed()) {
            if (found.size() == limit) {
                break;
            }
            if (wanted.test(entry.getKey())) {
                found.add(Map.entry(entry.getKey(), entry.getValue()));
            }
        }
        return found;
    }
}
