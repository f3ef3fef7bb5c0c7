package org.adit.server.ingest.text;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** A fault in a chunk. Its line in the file is known only when all earlier chunks have been counted. */
final class MalformedText extends Exception {
    private final ErrorCode code;
    private final long linesBefore;

    /** The message continues a sentence that starts with "line N". Its remedy follows a semicolon. */
    MalformedText(ErrorCode code, long linesBefore, String message) {
        super(message, null, false, false);
        this.code = code;
        this.linesBefore = linesBefore;
    }

    ErrorCode code() {
        return code;
    }

    long line() {
        return linesBefore + 1;
    }

    /** The message without its remedy. */
    String problem() {
        return String.valueOf(getMessage()).replaceFirst("; .*", "");
    }

    MalformedText after(long moreLines) {
        return new MalformedText(code, linesBefore + moreLines, String.valueOf(getMessage()));
    }

    AditException inFile(String name, long linesBeforeChunk) {
        return new AditException(code, name + ": line " + (linesBeforeChunk + line()) + " " + getMessage(), this);
    }
}
