package org.adit.server.ingest.source;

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
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.Disk;
import org.adit.server.storage.IoFailure;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Opens the archives inside one file, and refuses those that expand too far. One thread reads at a time. */
final class Unpacker {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Input outermost;
    private final IngestContext facilities;
    private long consumed;
    private long expanded;

    Unpacker(Input outermost, IngestContext facilities) {
        this.outermost = outermost;
        this.facilities = facilities;
    }

    /** The file itself, counted and with its progress reported. */
    Input start() {
        InputStream counted = new WatchedStream(
                outermost.bytes(),
                count -> {
                    consumed += Math.max(0, count);
                    facilities.workers().cancellation().check();
                    facilities.reporter().progress("Reading", consumed, outermost.size());
                },
                failure -> IoFailure.of("read", outermost.name(), failure));
        return new Input(outermost.name(), counted, outermost.size(), outermost.file());
    }

    /** For formats that are read from their end. The mapping lasts until nothing refers to it, whichever thread that is. */
    MemorySegment map(Input input) throws IOException {
        Path file = input.file();
        if (file != null) {
            consumed = input.size();
            try (FileChannel channel = FileChannel.open(file)) {
                return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
            }
        }
        try (Disk.Handle copy = facilities.disk().createTemporary(facilities.temporaryFolder())) {
            byte[] buffer = new byte[BUFFER_BYTES];
            long position = 0;
            for (int count; (count = input.bytes().readNBytes(buffer, 0, buffer.length)) > 0; position += count) {
                copy.write(position, ByteBuffer.wrap(buffer, 0, count));
            }
            return copy.map(Arena.ofAuto());
        }
    }

    InputStream gunzip(Input input) {
        try {
            return new GZIPInputStream(input.bytes(), BUFFER_BYTES);
        } catch (IOException e) {
            throw broken(input.name(), e);
        }
    }

    /** What comes out of an archive, watched for damage and for its size. */
    InputStream limited(String name, InputStream content) {
        return new WatchedStream(content, count -> expandBy(Math.max(0, count)), failure -> broken(name, failure));
    }

    private void expandBy(long bytes) {
        facilities.workers().cancellation().check();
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

    /** Counts the sizes that entries claim, before any is read. */
    void announce(List<ZipArchiveEntry> entries) {
        entries.forEach(entry -> expandBy(entry.getSize()));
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
                facilities.workers().cancellation().check();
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
        String reason = failure instanceof EOFException ? "it ends too early" : failure.getMessage();
        return new AditException(
                ErrorCode.BAD_INPUT,
                name + " is a broken archive (" + reason + "); copy or download it again",
                failure);
    }
}
