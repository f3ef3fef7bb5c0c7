package org.adit.server.ingest.source;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.Disk;
import org.adit.server.storage.IoFailure;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** Opens the archives inside one file, and refuses those that expand too far. One thread reads at a time. */
final class Unpacker {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Input outermost;
    private final IngestContext context;
    private long consumed;
    private long expanded;

    Unpacker(Input outermost, IngestContext context) {
        this.outermost = outermost;
        this.context = context;
    }

    /** The outermost file, wrapped to count its bytes and report progress. */
    Input start() {
        InputStream counted = new WatchedStream(
                outermost.bytes(),
                count -> {
                    consumed += Math.max(0, count);
                    context.workers().cancellation().check();
                    context.reporter().progress("Reading", consumed, outermost.size());
                },
                failure -> IoFailure.of("read", outermost.name(), failure));
        return new Input(outermost.name(), counted, outermost.size(), outermost.file());
    }

    /**
     * Maps the input, for formats whose index is at their end. A stream is first copied to a temporary file. The
     * garbage collector unmaps it.
     */
    MemorySegment map(Input input) throws IOException {
        Path file = input.file();
        if (file != null) {
            consumed = input.size();
            try (FileChannel channel = FileChannel.open(file)) {
                return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
            }
        }
        try (Disk.Handle copy = context.disk().createTemporary(context.temporaryFolder())) {
            byte[] buffer = new byte[BUFFER_BYTES];
            long position = 0;
            for (int count; (count = input.bytes().readNBytes(buffer, 0, buffer.length)) > 0; position += count) {
                copy.write(position, ByteBuffer.wrap(buffer, 0, count));
            }
            return copy.map(Arena.ofAuto());
        }
    }

    /** Reads all members of a compressed file, and fails if anything else follows them. */
    InputStream decompress(Input input, FileSignature format) {
        BufferedInputStream bytes = new BufferedInputStream(input.bytes(), BUFFER_BYTES);
        try {
            return switch (format) {
                case ZSTD -> new ZstdCompressorInputStream(bytes);
                case BZIP2 -> new BZip2CompressorInputStream(bytes, true);
                case BROTLI -> {
                    Brotli4jLoader.ensureAvailability();
                    yield new BrotliInputStream(bytes);
                }
                default -> new GzipMembers(bytes);
            };
        } catch (IOException | LinkageError e) {
            throw broken(input.name(), e);
        }
    }

    /** Wraps unpacked content, so that reading fails clearly if it is damaged or expands past the limit. */
    InputStream limited(String name, InputStream content) {
        return new WatchedStream(content, count -> expandBy(Math.max(0, count)), failure -> broken(name, failure));
    }

    private void expandBy(long bytes) {
        context.workers().cancellation().check();
        expanded += bytes;
        if (expanded < 0 || expanded > Limits.FREE_EXPANSION_BYTES + Limits.MAX_EXPANSION * consumed) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    outermost.name() + " expands to more than " + Limits.MAX_EXPANSION
                            + " times its size, which is the limit; if you trust it, unpack it yourself");
        }
    }

    ZipFile openZip(String name, MemorySegment bytes) {
        try {
            return ZipFile.builder()
                    .setSeekableByteChannel(new MappedChannel(bytes))
                    .get();
        } catch (IOException e) {
            throw broken(name, new ZipException("its directory is missing or damaged"));
        }
    }

    /**
     * Adds the sizes that the entries declare to the total, so that an archive past the limit fails before any is read.
     */
    void announce(List<ZipArchiveEntry> entries) {
        entries.forEach(entry -> expandBy(entry.getSize()));
    }

    /** The same for one compressed block. */
    void announce(long bytes) {
        expandBy(bytes < 0 ? Long.MAX_VALUE : bytes);
    }

    /** An announced entry, which must have the size and the checksum that it claims. */
    InputStream open(String name, ZipFile zip, ZipArchiveEntry entry) {
        if (!zip.canReadEntryData(entry)) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, name + " is encrypted or compressed in an unknown way; unpack it yourself");
        }
        try {
            CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
            AtomicLong left = new AtomicLong(entry.getSize());
            IntConsumer check = count -> {
                context.workers().cancellation().check();
                if (count < 0
                        ? left.get() != 0 || content.getChecksum().getValue() != entry.getCrc()
                        : left.addAndGet(-count) < 0) {
                    throw broken(name, new ZipException("an entry has the wrong size or checksum"));
                }
            };
            return new WatchedStream(content, check, failure -> broken(name, failure));
        } catch (IOException | NoClassDefFoundError e) {
            throw broken(name, e);
        }
    }

    static AditException broken(String name, Throwable failure) {
        String reason = failure instanceof EOFException ? "it is cut short" : failure.getMessage();
        return new AditException(
                ErrorCode.BAD_INPUT,
                name + " is a broken archive (" + reason + "); copy or download it again",
                failure);
    }
}
