package org.adit.server.storage;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** Turns the JDK's I/O exceptions into messages with a cause and a remedy. */
public final class IoFailure {
    private IoFailure() {}

    public static AditException of(String action, String path, IOException failure) {
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        String opening = "cannot " + action + " " + path + ": ";
        if (reason != null && (reason.contains("No space left") || reason.contains("quota exceeded"))) {
            return new AditException(
                    ErrorCode.DISK_FULL,
                    opening + "the disk is full; free some space, or use another disk (--data for stored tables,"
                            + " TMPDIR for a file that is mined directly)",
                    failure);
        }
        String explanation;
        if (failure instanceof AccessDeniedException) {
            explanation = "permission denied; check who may use it, or choose another path";
        } else if (failure instanceof NoSuchFileException) {
            explanation = "it does not exist; check the path";
        } else if (failure instanceof FileAlreadyExistsException || failure instanceof NotDirectoryException) {
            explanation = "a file is in the way; move it, or choose another path";
        } else {
            explanation =
                    (reason == null ? failure.getClass().getSimpleName() : reason) + "; check the path and the disk";
        }
        return new AditException(ErrorCode.IO, opening + explanation, failure);
    }
}
