package org.adit.server.command;

import org.adit.protocol.result.Result;

/** A verb with its options filled in. An instance runs once. */
public interface Verb {
    Result run(Context context);

    /** Whether the rows are a data set rather than a report, and so are best printed as CSV. */
    default boolean producesData() {
        return false;
    }
}
