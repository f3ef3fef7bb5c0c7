package org.adit.server.ingest.source;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/** Walks the messages of an Arrow IPC stream, or of a file, which is also called Feather. A message's body is not copied. */
final class ArrowMessages {
    static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED;

    private static final MemorySegment MAGIC = MemorySegment.ofArray("ARROW1".getBytes(StandardCharsets.US_ASCII));
    private static final int CONTINUATION = -1;

    /** A message, and the position after it. */
    record Framed(Message message, MemorySegment body, long end) {}

    private final MemorySegment bytes;
    private final @Nullable Footer footer;

    ArrowMessages(MemorySegment bytes) {
        this.bytes = bytes;
        if (!hasMagicAt(0)) {
            footer = null;
            return;
        }
        long lengthAt = bytes.byteSize() - MAGIC.byteSize() - Integer.BYTES;
        if (!hasMagicAt(lengthAt + Integer.BYTES)) {
            throw new IllegalStateException("it is cut short");
        }
        int length = bytes.get(INT, lengthAt);
        footer = Footer.getRootAsFooter(copy(lengthAt - length, length));
    }

    private boolean hasMagicAt(long at) {
        return bytes.asSlice(at, MAGIC.byteSize()).mismatch(MAGIC) < 0;
    }

    private ByteBuffer copy(long at, int length) {
        return ByteBuffer.wrap(bytes.asSlice(at, length).toArray(ValueLayout.JAVA_BYTE));
    }

    Schema schema() {
        if (footer != null) {
            return footer.schema();
        }
        Message first = at(0).orElseThrow().message();
        if (first.headerType() != MessageHeader.Schema) {
            throw new IllegalStateException("it does not start with its schema");
        }
        return (Schema) first.header(new Schema());
    }

    /** The dictionaries and the batches of rows. Each dictionary comes before the batches that use it. */
    void forEachBatch(Consumer<Framed> reader) {
        if (footer == null) {
            Optional<Framed> next = at(at(0).orElseThrow().end());
            for (; next.isPresent(); next = at(next.get().end())) {
                reader.accept(next.get());
            }
            return;
        }
        Stream.concat(
                        IntStream.range(0, footer.dictionariesLength()).mapToObj(footer::dictionaries),
                        IntStream.range(0, footer.recordBatchesLength()).mapToObj(footer::recordBatches))
                .map(Block::offset)
                .forEach(offset -> reader.accept(at(offset).orElseThrow()));
    }

    long rows() {
        LongAdder rows = new LongAdder();
        forEachBatch(framed -> {
            if (framed.message().headerType() == MessageHeader.RecordBatch) {
                rows.add(((RecordBatch) framed.message().header(new RecordBatch())).length());
            }
        });
        return rows.sum();
    }

    /** Empty at the end of a stream. */
    private Optional<Framed> at(long position) {
        if (position == bytes.byteSize()) {
            return Optional.empty();
        }
        long start = position + (bytes.get(INT, position) == CONTINUATION ? 2L : 1L) * Integer.BYTES;
        int length = bytes.get(INT, start - Integer.BYTES);
        if (length == 0) {
            if (footer == null && start < bytes.byteSize()) {
                throw new IllegalStateException("more follows the end of its stream");
            }
            return Optional.empty();
        }
        Message message = Message.getRootAsMessage(copy(start, length));
        MemorySegment body = bytes.asSlice(start + length, message.bodyLength());
        return Optional.of(new Framed(message, body, start + length + body.byteSize()));
    }
}
