package org.adit.server.ingest.source;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.adit.server.storage.Scratch;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** Deals the buffers of one Arrow batch out to its columns, which lie in it one after the other, depth first. */
final class ArrowBatch {
    private static final long UNCOMPRESSED = -1;
    private static final int COPIED_BYTES = 1 << 16;

    private final RecordBatch batch;
    private final MemorySegment body;
    private final Unpacker unpacker;
    private final Scratch scratch;
    private int nodes;
    private int buffers;
    private int views;

    /** What is decompressed lasts as long as the scratch space. */
    ArrowBatch(RecordBatch batch, MemorySegment body, Unpacker unpacker, Scratch scratch) {
        this.batch = batch;
        this.body = body;
        this.unpacker = unpacker;
        this.scratch = scratch;
    }

    /** The next column. Of a column with a dictionary, these are the indices. */
    ArrowArray next(Field field) {
        return field.dictionary() != null ? take(2, List.of()) : nextValues(field);
    }

    ArrowArray nextValues(Field field) {
        int count = switch (field.typeType()) {
            case Type.Null, Type.RunEndEncoded -> 0;
            case Type.Struct_, Type.FixedSizeList -> 1;
            case Type.Union -> ((Union) field.type(new Union())).mode() == UnionMode.Dense ? 2 : 1;
            case Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary, Type.ListView, Type.LargeListView -> 3;
            case Type.Utf8View, Type.BinaryView ->
                Math.toIntExact(2
                        + batch.variadicBufferCounts(Objects.checkIndex(views++, batch.variadicBufferCountsLength())));
            default -> 2;
        };
        return take(
                count,
                IntStream.range(0, field.childrenLength())
                        .mapToObj(field::children)
                        .toList());
    }

    private ArrowArray take(int count, List<Field> parts) {
        FieldNode node = batch.nodes(Objects.checkIndex(nodes++, batch.nodesLength()));
        List<MemorySegment> own = new ArrayList<>();
        while (own.size() < count) {
            Buffer buffer = batch.buffers(Objects.checkIndex(buffers++, batch.buffersLength()));
            boolean isNeedless = own.isEmpty() && node.nullCount() == 0;
            own.add(isNeedless ? MemorySegment.NULL : decompressed(body.asSlice(buffer.offset(), buffer.length())));
        }
        return new ArrowArray(node.length(), own, parts.stream().map(this::next).toList());
    }

    private MemorySegment decompressed(MemorySegment stored) {
        BodyCompression compression = batch.compression();
        if (compression == null || stored.byteSize() == 0) {
            return stored;
        }
        long length = stored.get(ValueLayout.JAVA_LONG_UNALIGNED, 0);
        MemorySegment packed = stored.asSlice(Long.BYTES);
        if (length == UNCOMPRESSED) {
            return packed;
        }
        unpacker.announce(length);
        MemorySegment whole = scratch.allocate(length);
        InputStream source = new BufferedInputStream(Channels.newInputStream(new MappedChannel(packed)), COPIED_BYTES);
        try (InputStream content = compression.codec() == CompressionType.ZSTD
                ? new ZstdCompressorInputStream(source)
                : new FramedLZ4CompressorInputStream(source)) {
            for (long at = 0; at < length; at += COPIED_BYTES) {
                int wanted = (int) Math.min(COPIED_BYTES, length - at);
                MemorySegment.copy(content.readNBytes(wanted), 0, whole, ValueLayout.JAVA_BYTE, at, wanted);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        return whole.asSlice(0, length);
    }
}
