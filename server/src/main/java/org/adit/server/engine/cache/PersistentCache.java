package org.adit.server.engine.cache;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A store of bytes by name that may outlive the process. It may lose any entry at any time. Any thread may call. */
public interface PersistentCache {
    PersistentCache NONE = new PersistentCache() {
        @Override
        public byte @Nullable [] get(String name) {
            return null;
        }

        @Override
        public void put(Supplier<Map<String, byte[]>> entries) {}
    };

    byte @Nullable [] get(String name);

    /** Stores the entries, perhaps later and on another thread. */
    void put(Supplier<Map<String, byte[]>> entries);

    /** Waits a little if the cache is still opening and may hold something. Worth it only before long work. */
    default void awaitOpen() {}
}
