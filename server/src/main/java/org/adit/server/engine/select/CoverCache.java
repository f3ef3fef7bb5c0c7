package org.adit.server.engine.select;

import java.util.List;
import java.util.Map;
import org.adit.protocol.condition.Cover;
import org.adit.server.runtime.LruCache;
import org.jspecify.annotations.Nullable;

/** Evaluated covers under their table's version, of which the least recently used go first. Any thread may call. */
public final class CoverCache {
    private final LruCache<Key, CoverStore.Evaluated> kept;

    private record Key(String version, Cover cover) {}

    public CoverCache(long bytes) {
        kept = new LruCache<>(bytes, evaluated -> evaluated.rows().bytes());
    }

    CoverStore.@Nullable Evaluated get(String version, Cover cover) {
        return kept.get(new Key(version, cover));
    }

    void put(String version, CoverStore.Evaluated evaluated) {
        kept.put(new Key(version, evaluated.cover()), evaluated);
    }

    /** The most recently used first. */
    List<CoverStore.Evaluated> recent(String version, int limit) {
        return kept.recent(key -> key.version().equals(version), limit).stream()
                .map(Map.Entry::getValue)
                .toList();
    }

    public void removeVersion(String version) {
        kept.removeIf(key -> key.version().equals(version));
    }

    public void clear() {
        kept.removeIf(key -> true);
    }

    public long bytes() {
        return kept.bytes();
    }
}
