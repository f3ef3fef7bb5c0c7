package org.adit.server.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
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
 */
public record Input(String name, InputStream bytes, long size) implements AutoCloseable {
    public static Input ofFile(String name, Path file) {
        if (Files.isDirectory(file)) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " is a folder; name a CSV file in it");
        }
        try {
            return new Input(name, Files.newInputStream(file), Files.isRegularFile(file) ? Files.size(file) : 0);
        } catch (NoSuchFileException e) {
            throw new AditException(ErrorCode.BAD_INPUT, "no file " + name + "; check the path", e);
        } catch (IOException e) {
            throw IoFailure.of("read", name, e);
        }
    }

    /** The bytes as UTF-8 without a byte-order mark. A mark names the encoding unless the caller does. */
    public InputStream text(@Nullable Charset encoding) throws IOException {
        return Utf8.open(bytes, encoding);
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
