package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/** A table of one segment as a run of chunks, for another process to map. The first chunk is its manifest. */
public final class TableBytes {
    private static final int CHUNK_BYTES = 1 << 20;

    private TableBytes() {}

    /** The table must stay open until the last has been read. */
    public static Iterator<byte[]> of(Table table) {
        Segment segment = table.segments().getFirst();
        long size = segment.file.byteSize();
        Manifest.Entry entry =
                new Manifest.Entry(Manifest.newSegmentName(), size, segment.rows(), segment.entry.columns());
        return LongStream.iterate(-CHUNK_BYTES, start -> start < size, start -> start + CHUNK_BYTES)
                .mapToObj(start -> start < 0
                        ? new Manifest(table.info().version(), table.info().columns(), table.notes(), List.of(entry))
                                .encode()
                        : segment.file.asSlice(start, Math.min(CHUNK_BYTES, size - start)))
                .map(chunk -> chunk.toArray(JAVA_BYTE))
                .iterator();
    }

    /** Maps the chunks from a file without a name. */
    public static Table read(String name, Iterator<byte[]> chunks, Disk disk, Path folder) {
        Manifest manifest = Manifest.ofPayload(MemorySegment.ofArray(chunks.next()), Frame.FORMAT_VERSION, name);
        try (Disk.Handle file = disk.createTemporary(folder)) {
            for (long position = 0; chunks.hasNext(); position += CHUNK_BYTES) {
                file.write(position, ByteBuffer.wrap(chunks.next()));
            }
            return new Table(
                    manifest.describe(name),
                    manifest.notes(),
                    List.of(Segment.map(file, name, manifest.segments().getFirst())));
        }
    }
}
