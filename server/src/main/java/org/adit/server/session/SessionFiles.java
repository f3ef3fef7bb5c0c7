package org.adit.server.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.command.Arguments;
import org.adit.server.command.FileSource;
import org.adit.server.load.Input;
import org.adit.server.storage.Disk;
import org.jspecify.annotations.Nullable;

/** The files that a connection may read: what it has just uploaded, and what lies in the import folder. */
final class SessionFiles implements FileSource, AutoCloseable {
    private final Host host;
    private Disk.@Nullable Handle upload;
    private String uploadName = "";
    private long uploadBytes;

    SessionFiles(Host host) {
        this.host = host;
    }

    /** Adds a part to the upload. Offset 0 starts a new one; after any failure the upload is gone. */
    void receive(String name, long offset, byte[] part) {
        try {
            if (offset == 0) {
                close();
                upload = host.disk.createTemporary(host.scratchFolder);
                uploadName = name;
            }
            if (upload == null || offset != uploadBytes || !name.equals(uploadName)) {
                throw Arguments.bad("this part does not continue an upload; start again at offset 0");
            }
            if (offset + part.length > host.settings.maxUploadBytes()) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "an upload can have " + Wording.count(host.settings.maxUploadBytes(), "byte")
                                + "; split the file, or raise the server's --max-upload");
            }
            upload.write(offset, ByteBuffer.wrap(part));
            uploadBytes += part.length;
        } catch (AditException e) {
            close();
            throw e;
        }
    }

    private boolean isUploaded(String name) {
        return upload != null && name.equals(uploadName);
    }

    @Override
    public boolean has(String name) {
        return isUploaded(name) || imported(name).isPresent();
    }

    @Override
    public Input open(String name) {
        if (isUploaded(name)) {
            return new Input(FileSource.label(name), requireNonNull(upload).stream(), uploadBytes);
        }
        // One answer for a file that is absent and one that is out of bounds, so that it tells nothing about others.
        return Input.ofFile(
                name,
                imported(name)
                        .orElseThrow(() -> new AditException(
                                ErrorCode.FORBIDDEN,
                                "no file " + Wording.shorten(name)
                                        + (host.settings.importFolder() == null
                                                ? " was uploaded, and the server has no --import-dir"
                                                : " was uploaded or is in the server's --import-dir")
                                        + "; check the path, or send a local file with --connect")));
    }

    private Optional<Path> imported(String name) {
        Path folder = host.settings.importFolder();
        try {
            Path file = folder == null ? null : folder.resolve(name).toRealPath();
            return file != null && file.startsWith(requireNonNull(folder).toRealPath()) && Files.isRegularFile(file)
                    ? Optional.of(file)
                    : Optional.empty();
        } catch (IOException | InvalidPathException unreachable) {
            return Optional.empty();
        }
    }

    /** Discards the upload. */
    @Override
    public void close() {
        Disk.Handle open = upload;
        upload = null;
        uploadBytes = 0;
        if (open != null) {
            open.close();
        }
    }
}
