package org.adit.server.ingest.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.storage.IoFailure;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to read a table from, once.
 *
 * @param name what messages call it
 * @param size in bytes, or 0 if it is unknown
 * @param file the same bytes, if they are a regular file
 */
public record Input(
        String name, InputStream bytes, long size, @Nullable Path file) implements AutoCloseable {
    public Input(String name, InputStream bytes, long size) {
        this(name, bytes, size, null);
    }

    public static Input ofFile(String name, Path file) {
        if (Files.isDirectory(file)) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " is a folder; name a file in it");
        }
        try {
            return Files.isRegularFile(file)
                    ? new Input(name, Files.newInputStream(file), Files.size(file), file)
                    : new Input(name, Files.newInputStream(file), 0);
        } catch (NoSuchFileException e) {
            throw new AditException(ErrorCode.BAD_INPUT, "no file " + name + "; check the path", e);
        } catch (IOException e) {
            throw IoFailure.of("read", name, e);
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
