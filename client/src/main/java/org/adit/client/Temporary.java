package org.adit.client;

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
            client.call(Expression.call("destroy", expression));
        }
    }
}
