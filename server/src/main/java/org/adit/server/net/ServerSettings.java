package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Consumer;
import org.adit.protocol.wire.Fields;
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
    private static final int LOGGED_CHARACTERS = 200;

    /** The comparison takes as long for any guess of a given length. */
    public boolean accepts(String guess) {
        return token == null || MessageDigest.isEqual(guess.getBytes(UTF_8), token.getBytes(UTF_8));
    }

    /** Logs a statement, if any are, without the token. */
    public void log(String client, String statement, String status, Duration time) {
        if (log == null) {
            return;
        }
        String safe = token == null ? statement : statement.replace(token, "***");
        String shown = safe.substring(0, Math.min(safe.length(), LOGGED_CHARACTERS))
                .replaceFirst("(?s)\\b(auth|upload)\\b.+", "$1...");
        log.accept(String.format(
                Locale.ROOT,
                "%s\t%s\t%.1f ms\t%s\t%s",
                Instant.now(),
                client,
                time.toNanos() / 1e6,
                status,
                Fields.escape(shown)));
    }

    /** Leaves the token out. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
