package org.adit.server.net;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a server listens.
 *
 * @param port 0 takes a free one
 * @param token what clients must present first, or null
 * @param certificate a PEM chain for TLS, with its PKCS #8 {@code key}; or null for both
 * @param idleTimeout zero is none
 * @param log takes a line for each statement, or is null
 */
public record ServerSettings(
        String host,
        int port,
        @Nullable String token,
        @Nullable Path certificate,
        @Nullable Path key,
        int maxConnections,
        Duration idleTimeout,
        @Nullable Consumer<String> log) {
    /** Leaves the token out. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
