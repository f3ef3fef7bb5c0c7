package org.adit.server.storage;

import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The one way to the file system, so that tests can make any step fail. Failures are {@code AditException}s. */
public interface Disk {
    Disk LOCAL = new LocalDisk();

    /** Creates a file that must not exist yet. */
    Handle create(Path file);

    /** Creates a file without a name, which vanishes with the process however that ends. */
    Handle createTemporary(Path folder);

    /** Opens a file for reading, if it exists. */
    Optional<Handle> open(Path file);

    /** The bytes of a small file, if it exists. */
    Optional<byte[]> read(Path file);

    /** Takes the exclusive lock on a file until the handle is closed, unless someone holds it. */
    Optional<Handle> lock(Path file);

    /** Creates the folder and its parents, durably. */
    void createFolder(Path folder);

    /** The entries of a folder by name; none if it does not exist. */
    List<Path> list(Path folder);

    void syncFolder(Path folder);

    /** Replaces the target in one step. */
    void rename(Path source, Path target);

    /** Deletes a file or an empty folder, if it exists. */
    void delete(Path path);

    /** An open file. Several threads may write to different positions at a time. */
    interface Handle extends AutoCloseable {
        void write(long position, ByteBuffer bytes);

        void sync();

        /** Reads the file from its start. Closing the stream closes this handle. */
        InputStream stream();

        /** Maps the whole file. The mapping outlives this handle and lasts as long as the arena. */
        MemorySegment map(Arena arena);

        MemorySegment mapWritable(Arena arena);

        @Override
        void close();
    }
}
