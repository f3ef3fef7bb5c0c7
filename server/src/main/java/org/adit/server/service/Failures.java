package org.adit.server.service;

import java.nio.file.InvalidPathException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.service.query.Arguments;

/** Gives any failure a code and a message for the user. */
public final class Failures {
    private Failures() {}

    public static AditException explain(Throwable failure) {
        if (failure instanceof AditException known) {
            return known;
        }
        if (failure instanceof OutOfMemoryError) {
            return new AditException(
                    ErrorCode.OUT_OF_MEMORY,
                    "out of memory; ask for less, lower --memory or --threads, or raise the heap, as in ADIT_JAVA_OPTS=-Xmx8g",
                    failure);
        }
        if (failure instanceof InvalidPathException path) {
            return Arguments.bad("'" + Wording.shorten(path.getInput()) + "' cannot be a path; check the name");
        }
        return new AditException(
                ErrorCode.INTERNAL,
                "unexpected failure: " + failure + "; run again with ADIT_DEBUG=1 and report what that prints",
                failure);
    }
}
