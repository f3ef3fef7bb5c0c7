package org.adit.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cache.PersistentCache;
import org.junit.jupiter.api.Test;

class KeptFigureTest {
    private record Key(String column) {}

    @Test
    void aFigureIsComputedOnceForItsKeyAndVersionUntilThatIsRetired() {
        EngineCache cache = new EngineCache(1 << 20, PersistentCache.NONE);

        assertThat(cache.figure("v1", new Key("a"), () -> 1)).isEqualTo(1);
        assertThat(cache.figure("v1", new Key("a"), () -> 2)).isEqualTo(1);
        assertThat(cache.figure("v1", new Key("b"), () -> 3)).isEqualTo(3);
        assertThat(cache.figure("v2", new Key("a"), () -> 4)).isEqualTo(4);
        cache.retire("v1");
        assertThat(cache.figure("v1", new Key("a"), () -> 5)).isEqualTo(5);
        assertThat(cache.figure("v2", new Key("a"), () -> 6)).isEqualTo(4);
    }
}
