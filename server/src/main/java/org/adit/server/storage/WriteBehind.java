package org.adit.server.storage;

import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Syncs a large file in the background while it is written, so that the last sync has little left to wait for. */
final class WriteBehind implements Disk.Handle {
    static final int BYTES_PER_SYNC = 8 << 20;

    private final Disk.Handle file;
    /** One that has failed stays, as the system reports a lost write only once. */
    private CompletableFuture<Void> syncing = CompletableFuture.completedFuture(null);

    private long unsynced;

    WriteBehind(Disk.Handle file) {
        this.file = file;
    }

    @Override
    public void write(long position, ByteBuffer bytes) {
        int size = bytes.remaining();
        file.write(position, bytes);
        wrote(size);
    }

    private synchronized void wrote(int bytes) {
        unsynced += bytes;
        if (unsynced >= BYTES_PER_SYNC && syncing.isDone() && !syncing.isCompletedExceptionally()) {
            unsynced = 0;
            syncing = CompletableFuture.runAsync(
                    file::sync, Thread.ofPlatform().name("adit-sync").daemon()::start);
        }
    }

    @Override
    public synchronized void sync() {
        try {
            syncing.join();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
        file.sync();
    }

    @Override
    public InputStream stream() {
        return file.stream();
    }

    @Override
    public MemorySegment map(Arena arena) {
        return file.map(arena);
    }

    @Override
    public MemorySegment mapWritable(Arena arena) {
        return file.mapWritable(arena);
    }

    @Override
    public synchronized void close() {
        // Only a sync promises anything, so a failure is of no interest here.
        syncing.exceptionally(failure -> null).join();
        file.close();
    }
}
