package org.adit.protocol;

import org.jspecify.annotations.Nullable;

/** A failure that the user can act on. The message names the cause and the remedy. */
public final class AditException extends RuntimeException {
    private final ErrorCode code;

    public AditException(ErrorCode code, String message) {
        this(code, message, null);
    }

    public AditException(ErrorCode code, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
    }

    public ErrorCode code() {
        return code;
    }
}
