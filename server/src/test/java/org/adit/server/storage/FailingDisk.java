package org.adit.server.storage;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** The real disk, except that one of the operations that change it reports a full disk. */
final class FailingDisk implements Disk {
    private final AtomicInteger operationsLeft;

    FailingDisk(int operationsBeforeFailure) {
        operationsLeft = new AtomicInteger(operationsBeforeFailure);
    }

    boolean hasFailed() {
        return operationsLeft.get() < 0;
    }

    private Disk step(Path path) {
        if (operationsLeft.getAndDecrement() == 0) {
            throw IoFailure.of("write to", path.toString(), new IOException("No space left on device"));
        }
        return LOCAL;
    }

    @Override
    public Handle create(Path file) {
        return new FailingHandle(file, step(file).create(file));
    }

    @Override
    public Handle createTemporary(Path folder) {
        return new FailingHandle(folder, step(folder).createTemporary(folder));
    }

    @Override
    public Optional<Handle> open(Path file) {
        return LOCAL.open(file);
    }

    @Override
    public Optional<byte[]> read(Path file) {
        return LOCAL.read(file);
    }

    @Override
    public Optional<Handle> lock(Path file) {
        return step(file).lock(file);
    }

    @Override
    public void createFolder(Path folder) {
        step(folder).createFolder(folder);
    }

    @Override
    public List<Path> list(Path folder) {
        return LOCAL.list(folder);
    }

    @Override
    public void syncFolder(Path folder) {
        step(folder).syncFolder(folder);
    }

    @Override
    public void rename(Path source, Path target) {
        step(target).rename(source, target);
    }

    @Override
    public void delete(Path path) {
        step(path).delete(path);
    }

    private final class FailingHandle implements Handle {
        private final Path path;
        private final Handle real;

        FailingHandle(Path path, Handle real) {
            this.path = path;
            this.real = real;
        }

        @Override
        public void write(long position, ByteBuffer bytes) {
            step(path);
            real.write(position, bytes);
        }

        @Override
        public InputStream stream() {
            return real.stream();
        }

        @Override
        public void sync() {
            step(path);
            real.sync();
        }

        @Override
        public MemorySegment map(Arena arena) {
            return real.map(arena);
        }

        @Override
        public MemorySegment mapWritable(Arena arena) {
            return real.mapWritable(arena);
        }

        @Override
        public void close() {
            real.close();
        }
    }
}
