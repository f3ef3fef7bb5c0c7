package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Fields;
import org.adit.protocol.wire.Statement;

/** One connection's dealings with the token: checking it, and keeping it out of the log. */
final class Gate {
    private static final int LOGGED_CHARACTERS = 200;

    private final ServerSettings settings;
    private final String client;
    private boolean open;

    Gate(ServerSettings settings, String client) {
        this.settings = settings;
        this.client = client;
        this.open = settings.token() == null;
    }

    static AditException refusal() {
        return new AditException(
                ErrorCode.UNAUTHORIZED, "this server needs its token first; send auth(\"TOKEN\"), or set ADIT_TOKEN");
    }

    boolean isOpen() {
        return open;
    }

    /** The comparison takes as long for any guess of a given length. */
    boolean admit(Statement auth) {
        String token = settings.token();
        open = token == null
                || (auth.expression() instanceof Expression.Call call
                        && call.arguments().size() == 1
                        && call.arguments().getFirst() instanceof Expression.Literal guess
                        && MessageDigest.isEqual(String.valueOf(guess.value()).getBytes(UTF_8), token.getBytes(UTF_8)));
        return open;
    }

    void log(String statement, String status, Duration time) {
        Consumer<String> log = settings.log();
        if (log == null) {
            return;
        }
        String token = settings.token();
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
}
