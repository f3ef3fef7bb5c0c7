package org.adit.server.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.storage.IoFailure;

/**
 * Bytes to read a table from, once.
 *
 * @param name what messages call it
 * @param size in bytes, or 0 if it is unknown
 */
public record Input(String name, InputStream bytes, long size) implements AutoCloseable {
    public static Input ofFile(Path file) {
        if (Files.isDirectory(file)) {
            throw new AditException(ErrorCode.BAD_INPUT, file + " is a folder; name a CSV file in it");
        }
        try {
            return new Input(
                    file.toString(), Files.newInputStream(file), Files.isRegularFile(file) ? Files.size(file) : 0);
        } catch (NoSuchFileException e) {
            throw new AditException(ErrorCode.BAD_INPUT, "no file " + file + "; check the path", e);
        } catch (IOException e) {
            throw IoFailure.of("read", file.toString(), e);
        }
    }

    @Override
    public void close() {
        try {
            bytes.close();
        } catch (IOException e) {
            throw IoFailure.of("read", name, e);
        }
    }
}
