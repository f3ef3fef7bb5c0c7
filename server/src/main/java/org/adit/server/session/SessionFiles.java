package org.adit.server.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.protocol.Wording;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.MappedChannel;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Disk;
import org.jspecify.annotations.Nullable;

/** What a connection may read: the files that it has just uploaded, the import folder and the allowed databases. */
final class SessionFiles implements FileSource, AutoCloseable {
    private static final int MAX_NAME_LENGTH = 4096;

    private final Host host;
    /** All uploads lie in one file, one after the other. */
    private Disk.@Nullable Handle file;

    private final NavigableMap<String, Upload> uploads = new TreeMap<>();
    private @Nullable Arena arena;
    private @Nullable MemorySegment mapped;
    private long bytes;
    private long nameLengths;

    private record Upload(long start, long length) {}

    SessionFiles(Host host) {
        this.host = host;
    }

    /** Adds a part to the last upload. Offset 0 starts another; after any failure all are gone. */
    void receive(String name, long offset, byte[] part) {
        try {
            Upload upload = offset == 0 ? new Upload(bytes, 0) : uploads.get(name);
            if (upload == null || offset != upload.length() || upload.start() + offset != bytes) {
                throw Arguments.bad("this part does not continue an upload; start again at offset 0");
            }
            if (bytes + part.length > host.settings.maxUploadBytes()) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "an upload can have " + Wording.count(host.settings.maxUploadBytes(), "byte")
                                + "; split the file, or raise the server's --max-upload");
            }
            nameLengths += offset == 0 ? name.length() : 0;
            if (uploads.size() > Limits.MAX_FILES
                    || name.length() > MAX_NAME_LENGTH
                    || nameLengths > 100L * Limits.MAX_FILES) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "an upload has too many files or too long names; load some and append the rest");
            }
            if (file == null) {
                file = host.disk.createTemporary(host.scratchFolder);
            }
            file.write(bytes, ByteBuffer.wrap(part));
            bytes += part.length;
            uploads.put(name, new Upload(upload.start(), offset + part.length));
        } catch (AditException e) {
            close();
            throw e;
        }
    }

    /** The names of the uploads. */
    List<String> names() {
        return List.copyOf(uploads.keySet());
    }

    @Override
    public boolean has(String name) {
        return uploads.containsKey(name)
                || imported(name).filter(Files::isRegularFile).isPresent();
    }

    @Override
    public boolean hasFolder(String name) {
        return !uploadsIn(name).isEmpty()
                || (!name.isEmpty() && imported(name).filter(Files::isDirectory).isPresent());
    }

    private List<String> uploadsIn(String folder) {
        String prefix = TableFiles.prefixOf(folder);
        return uploads.tailMap(prefix).keySet().stream()
                .takeWhile(name -> name.startsWith(prefix))
                .toList();
    }

    @Override
    public List<String> expand(String name, Reporter reporter) {
        if (has(name) || !hasFolder(name)) {
            return List.of(name);
        }
        List<String> uploaded = uploadsIn(name);
        return uploaded.isEmpty() ? TableFiles.expand(name, imported(name).orElseThrow(), reporter) : uploaded;
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // The arena is closed with the uploads.
    public Input open(String name) {
        Upload upload = uploads.get(name);
        if (upload != null) {
            if (mapped == null) {
                arena = Arena.ofShared();
                mapped = requireNonNull(file).map(arena);
            }
            return new Input(
                    FileSource.label(name),
                    Channels.newInputStream(new MappedChannel(mapped.asSlice(upload.start(), upload.length()))),
                    upload.length());
        }
        // One answer for a file that is absent and one that is out of bounds, so that it tells nothing about others.
        return Input.ofFile(
                name,
                imported(name)
                        .filter(Files::isRegularFile)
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
            if (host.localFiles != null) {
                // The engine of one user, who may read any file.
                return Optional.of(Path.of(name));
            }
            Path path = folder == null ? null : folder.resolve(name).toRealPath();
            return path != null && path.startsWith(requireNonNull(folder).toRealPath())
                    ? Optional.of(path)
                    : Optional.empty();
        } catch (IOException | InvalidPathException unreachable) {
            return Optional.empty();
        }
    }

    @Override
    public Database database(String url) {
        return host.settings.databases().stream()
                .filter(allowed -> allowed.url().equals(url))
                .findFirst()
                .orElseThrow(() -> new AditException(
                        ErrorCode.FORBIDDEN,
                        "the server may not connect to " + Wording.shorten(url)
                                + "; its operator can allow exactly that address with --allow-db"));
    }

    /** Discards the uploads. */
    @Override
    public void close() {
        Disk.Handle open = file;
        file = null;
        mapped = null;
        uploads.clear();
        bytes = 0;
        nameLengths = 0;
        if (arena != null) {
            arena.close();
            arena = null;
        }
        if (open != null) {
            open.close();
        }
    }
}
