package org.adit.server.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import net.openhft.chronicle.map.ChronicleMap;
import org.adit.protocol.Limits;
import org.adit.server.engine.cache.PersistentCache;
import org.jspecify.annotations.Nullable;

/**
 * A {@link PersistentCache} in a Chronicle Map. The map is slow to open, has a fixed size and promises nothing after a
 * crash. So it opens and is written on a thread of its own, half of it is evicted when it is full, and its file is
 * trusted only if the checksum written at the last clean close still matches. If it fails, that is said once and the
 * cache stays empty.
 */
public final class ChronicleCache implements PersistentCache, AutoCloseable {
    private static final int KEY_BYTES = 32;
    private static final int TYPICAL_VALUE_BYTES = 1024;
    private static final int MAX_WAITING_WRITES = 1024;
    private static final int PATIENCE_SECONDS = 10;
    private static final long LULL_NANOS = 100_000_000;

    private final Path file;
    private final Path seal;
    private final long capacity;
    private final Consumer<String> warn;
    private final CountDownLatch opened;
    private final ThreadPoolExecutor writer = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING_WRITES),
            Thread.ofPlatform().name("adit-cache").daemon().factory(),
            new ThreadPoolExecutor.DiscardPolicy());
    private volatile long lastPut;
    private volatile @Nullable ChronicleMap<byte[], byte[]> map;

    /** Starts opening the cache in a folder that only this process uses. */
    public ChronicleCache(Path folder, long capacity, Consumer<String> warn) {
        this.file = folder.resolve("histograms.map");
        this.seal = folder.resolve("histograms.seal");
        this.capacity = capacity;
        this.warn = warn;
        this.opened = new CountDownLatch(Files.exists(seal) ? 1 : 0);
        writer.execute(() -> {
            guarded(() -> open(folder));
            opened.countDown();
        });
    }

    private void open(Path folder) throws IOException {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        Files.createDirectories(folder);
        if (!Files.exists(file) || !Files.exists(seal) || !Arrays.equals(Files.readAllBytes(seal), sealOfFile())) {
            Files.deleteIfExists(file);
        }
        Files.deleteIfExists(seal);
        if (!Files.exists(file) && Files.getFileStore(folder).getUsableSpace() < 2 * capacity) {
            throw new IOException("too little free space");
        }
        map = ChronicleMap.of(byte[].class, byte[].class)
                .constantKeySizeBySample(new byte[KEY_BYTES])
                .averageValueSize(TYPICAL_VALUE_BYTES)
                .entries(capacity * 2 / 3 / TYPICAL_VALUE_BYTES)
                .actualSegments(4)
                .actualChunkSize(256)
                .maxChunksPerEntry(Limits.MAX_CACHED_ANSWER_BYTES / 256 + 2)
                .maxBloatFactor(1)
                .allowSegmentTiering(false)
                .skipCloseOnExitHook(true)
                .createPersistedTo(file.toFile());
    }

    /** Names the build too, since another may search or bin differently. */
    private byte[] sealOfFile() throws IOException {
        CRC32C checksum = new CRC32C();
        try (FileChannel channel = FileChannel.open(file)) {
            for (ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20); channel.read(buffer.clear()) >= 0; ) {
                checksum.update(buffer.flip());
            }
        }
        URL code = ChronicleCache.class.getProtectionDomain().getCodeSource().getLocation();
        long built = new File(URI.create(code.toString())).lastModified();
        return (capacity + " " + built + " " + checksum.getValue() + "\n").getBytes(UTF_8);
    }

    @Override
    public void awaitOpen() {
        try {
            if (!opened.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                opened.countDown();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public byte @Nullable [] get(String name) {
        ChronicleMap<byte[], byte[]> open = map;
        if (open == null) {
            return null;
        }
        byte[] key = keyOf(name);
        byte[] stored;
        try {
            stored = open.get(key);
        } catch (RuntimeException | InternalError e) {
            giveUp(e);
            return null;
        }
        if (stored == null || stored.length < Integer.BYTES) {
            return null;
        }
        byte[] value = Arrays.copyOf(stored, stored.length - Integer.BYTES);
        return Arrays.equals(stored, withChecksum(key, value)) ? value : null;
    }

    @Override
    public void put(Supplier<Map<String, byte[]>> entries) {
        lastPut = System.nanoTime();
        writer.execute(() -> guarded(() -> {
            awaitLull();
            ChronicleMap<byte[], byte[]> open = map;
            if (open != null) {
                entries.get().forEach((name, value) -> put(open, keyOf(name), value));
            }
        }));
    }

    /** A search needs every core, so its results wait for its end unless they pile up. */
    private void awaitLull() {
        while (System.nanoTime() - lastPut < LULL_NANOS
                && writer.getQueue().size() < MAX_WAITING_WRITES / 8
                && !writer.isShutdown()) {
            LockSupport.parkNanos(LULL_NANOS / 2);
        }
    }

    private static void put(ChronicleMap<byte[], byte[]> open, byte[] key, byte[] value) {
        try {
            open.put(key, withChecksum(key, value));
        } catch (IllegalStateException full) {
            // Keys are hashes, so any one bit of them picks a random half. This entry is not worth a second try.
            int bit = 1 << (key[1] & 7);
            int position = key[2] & (KEY_BYTES - 1);
            open.forEachEntry(entry -> {
                if ((entry.key().get()[position] & bit) != 0) {
                    entry.doRemove();
                }
            });
        }
    }

    private static byte[] keyOf(String name) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(name.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    private static byte[] withChecksum(byte[] key, byte[] value) {
        CRC32C checksum = new CRC32C();
        checksum.update(key);
        checksum.update(value);
        return ByteBuffer.allocate(value.length + Integer.BYTES)
                .put(value)
                .putInt((int) checksum.getValue())
                .array();
    }

    private interface Step {
        void run() throws IOException;
    }

    private void guarded(Step step) {
        try {
            step.run();
        } catch (IOException | RuntimeException | LinkageError | AssertionError | InternalError e) {
            giveUp(e);
        }
    }

    private synchronized void giveUp(Throwable cause) {
        map = null;
        if (!writer.isShutdown()) {
            writer.shutdown();
            warn.accept("the cache in " + file + " is off (" + cause
                    + "); answers are right, but will not be kept across restarts");
        }
    }

    /** Finishes the waiting writes and seals the file. */
    @Override
    public void close() {
        writer.close();
        ChronicleMap<byte[], byte[]> open = map;
        map = null;
        if (open != null) {
            guarded(() -> {
                open.close();
                Files.write(seal, sealOfFile());
            });
        }
    }
}
