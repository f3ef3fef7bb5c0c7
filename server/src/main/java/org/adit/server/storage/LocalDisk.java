package org.adit.server.storage;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** The real file system. */
final class LocalDisk implements Disk {
    @Override
    public Handle create(Path file) {
        return attempt("create", file, () -> new OpenFile(file, FileChannel.open(file, CREATE_NEW, READ, WRITE)));
    }

    @Override
    public Handle createTemporary(Path folder) {
        // On POSIX systems the JDK unlinks a DELETE_ON_CLOSE file as soon as it is open.
        Path file = folder.resolve(
                "adit-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
        var options = Set.of(CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
        // On Windows, the user's temporary folder is private already.
        FileAttribute<?>[] ownerOnly = isPosix(folder)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
        return attempt(
                "use the temporary folder (TMPDIR, or the data folder)",
                folder,
                () -> new OpenFile(folder, FileChannel.open(file, options, ownerOnly)));
    }

    @Override
    public Optional<Handle> open(Path file) {
        return attempt("open", file, () -> {
            try {
                return Optional.of(new OpenFile(file, FileChannel.open(file, READ)));
            } catch (NoSuchFileException absent) {
                return Optional.empty();
            }
        });
    }

    @Override
    public Optional<byte[]> read(Path file) {
        return attempt("read", file, () -> {
            try {
                return Optional.of(Files.readAllBytes(file));
            } catch (NoSuchFileException absent) {
                return Optional.empty();
            }
        });
    }

    @Override
    public Optional<Handle> lock(Path file) {
        return attempt(
                "lock", file, () -> FileLocks.tryLock(file).map(lock -> new OpenFile(file, lock.channel(), lock)));
    }

    @Override
    public void createFolder(Path folder) {
        if (Files.isDirectory(folder)) {
            return;
        }
        Path parent = requireNonNull(folder.toAbsolutePath().getParent());
        createFolder(parent);
        attempt("create the folder", folder, () -> Files.createDirectories(folder));
        syncFolder(parent);
    }

    @Override
    public List<Path> list(Path folder) {
        return attempt("list", folder, () -> {
            try (Stream<Path> entries = Files.list(folder)) {
                return entries.sorted().toList();
            } catch (NoSuchFileException absent) {
                return List.of();
            }
        });
    }

    @Override
    public void syncFolder(Path folder) {
        if (!isPosix(folder)) {
            // Windows cannot open a folder as a file, and its file system journals the changes to one.
            return;
        }
        try (Handle handle = attempt("sync", folder, () -> new OpenFile(folder, FileChannel.open(folder, READ)))) {
            handle.sync();
        }
    }

    @Override
    public void rename(Path source, Path target) {
        attempt("write", target, () -> Files.move(source, target, StandardCopyOption.ATOMIC_MOVE));
    }

    @Override
    public void delete(Path path) {
        attempt("delete", path, () -> Files.deleteIfExists(path));
    }

    private static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static <T> T attempt(String action, Path path, Operation<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw IoFailure.of(action, path.toString(), e);
        }
    }

    private interface Operation<T> {
        T run() throws IOException;
    }

    private record OpenFile(Path path, FileChannel channel, Closeable resource) implements Handle {
        OpenFile(Path path, FileChannel channel) {
            this(path, channel, channel);
        }

        @Override
        public void write(long position, ByteBuffer bytes) {
            for (long next = position; bytes.hasRemaining(); ) {
                long at = next;
                next += attempt("write to", path, () -> channel.write(bytes, at));
            }
        }

        @Override
        public InputStream stream() {
            return Channels.newInputStream(channel);
        }

        @Override
        public void sync() {
            attempt("write to", path, () -> {
                channel.force(true);
                return this;
            });
        }

        @Override
        public MemorySegment map(Arena arena) {
            return attempt("map", path, () -> channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
        }

        @Override
        public MemorySegment mapWritable(Arena arena) {
            return attempt("map", path, () -> channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size(), arena));
        }

        @Override
        public void close() {
            attempt("close", path, () -> {
                resource.close();
                return this;
            });
        }
    }
}
