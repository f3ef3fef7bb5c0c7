package org.adit.server.net;

import java.time.Duration;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;

/** Tracks whether a connection has presented the token. */
final class Gate {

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

    boolean admit(Statement auth) {
        open = settings.token() == null
                || (auth.expression() instanceof Expression.Call call
                        && call.arguments().size() == 1
                        && call.arguments().getFirst() instanceof Expression.Literal guess
                        && settings.accepts(String.valueOf(guess.value())));
        return open;
    }

    void log(String statement, String status, Duration time) {
        settings.log(client, statement, status, time);
    }
}
