package org.adit.server.load;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** A fault in a chunk. Its line in the file is known only when all earlier chunks have been counted. */
final class MalformedText extends Exception {
    private final ErrorCode code;
    private final int linesBefore;

    /** The problem continues a sentence that starts with "line N". */
    MalformedText(ErrorCode code, int linesBefore, String problem) {
        super(problem);
        this.code = code;
        this.linesBefore = linesBefore;
    }

    AditException inFile(String name, long linesBeforeChunk) {
        return new AditException(
                code, name + ": line " + (linesBeforeChunk + linesBefore + 1) + " " + getMessage(), this);
    }
}
