package org.adit.server.storage;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * Zeroed working memory off the heap, all released on close. It is plain memory up to an allowance and a mapped
 * temporary file beyond. One thread uses an instance.
 */
public final class Scratch implements AutoCloseable {
    private static final int ZEROS_BYTES = 1 << 20;

    private final Disk disk;
    private final Path folder;
    private final Arena arena;
    private long allowance;

    public Scratch(Disk disk, Path folder, long allowance) {
        this(disk, folder, allowance, false);
    }

    /** Scratch whose memory other threads may read. Closing it stops every thread for a moment. */
    public static Scratch shared(Disk disk, Path folder, long allowance) {
        return new Scratch(disk, folder, allowance, true);
    }

    @SuppressWarnings("MustBeClosedChecker") // The arena is closed with this.
    private Scratch(Disk disk, Path folder, long allowance, boolean isShared) {
        this.arena = isShared ? Arena.ofShared() : Arena.ofConfined();
        this.disk = disk;
        this.folder = folder;
        this.allowance = allowance;
    }

    /** Scratch for a step, which may use what this one has left and gives it back when it is closed. */
    public Scratch nested() {
        return new Scratch(disk, folder, allowance);
    }

    public MemorySegment allocate(long bytes) {
        if (bytes <= Math.max(allowance, ZEROS_BYTES)) {
            allowance -= bytes;
            return arena.allocate(bytes, Long.BYTES);
        }
        try (Disk.Handle file = disk.createTemporary(folder)) {
            // Claim the space now: on a full disk a write fails cleanly, but a store to a mapped hole kills the thread.
            ByteBuffer zeros = ByteBuffer.allocate(ZEROS_BYTES);
            for (long position = 0; position < bytes; position += ZEROS_BYTES) {
                file.write(position, zeros.clear().limit((int) Math.min(ZEROS_BYTES, bytes - position)));
            }
            return file.mapWritable(arena);
        }
    }

    MemorySegment map(Disk.Handle file) {
        return file.map(arena);
    }

    @Override
    public void close() {
        arena.close();
    }
}
