package org.adit.client;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a server.
 *
 * @param timeout for connecting, and for each statement; the server stops one that runs longer
 * @param trusted a PEM file of the certificates to trust, or null for those of the JDK
 */
public record ClientOptions(
        String host,
        int port,
        Duration timeout,
        @Nullable String token,
        boolean tls,
        @Nullable Path trusted) {
    public static final int DEFAULT_PORT = 7273;

    public static ClientOptions of(String host, int port) {
        return new ClientOptions(host, port, Duration.ZERO, null, false, null);
    }

    /** Zero, the default, leaves statements to the server's own time limit. */
    public ClientOptions withTimeout(Duration limit) {
        return new ClientOptions(host, port, limit, token, tls, trusted);
    }

    public ClientOptions withToken(@Nullable String secret) {
        return new ClientOptions(host, port, timeout, secret, tls, trusted);
    }

    /** Encrypts, and verifies the server's certificate and its host name. */
    public ClientOptions withTls(@Nullable Path trustedCertificates) {
        return new ClientOptions(host, port, timeout, token, true, trustedCertificates);
    }

    /** The address alone, so that the token is never printed. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
