package org.adit.client;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.wire.Expression;

/** Rows that the server keeps under a name until this is closed. */
public final class Temporary extends Column implements AutoCloseable {
    private final long rows;
    private boolean closed;

    Temporary(AditClient client, Expression.Name name, long rows) {
        super(client, name);
        this.rows = rows;
    }

    /** The number of rows, which is known without asking. */
    public long rows() {
        return rows;
    }

    @Override
    public void close() {
        if (!closed && client.isOpen()) {
            closed = true;
            try {
                client.call(Expression.call("destroy", expression));
            } catch (AditException e) {
                // A connection that the server has ended, as it does an idle one, took its temporaries with it.
                if (e.code() != ErrorCode.CONNECTION && e.code() != ErrorCode.TIMEOUT) {
                    throw e;
                }
            }
        }
    }
}
