package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** Writes an uncompressed Arrow IPC file, which is also called Feather. */
final class ArrowOutput {
    private static final byte[] MAGIC = "ARROW1".getBytes(StandardCharsets.US_ASCII);
    private static final int CONTINUATION = -1;

    /** Two numbers of the format: an array's length and missing values, or a buffer's offset and length. */
    private record Pair(long first, long second) {}

    private record Placed(long offset, int metadataLength, long bodyLength) {}

    private final TypedColumns columns;
    private final OutputStream output;
    private final List<Placed> batches = new ArrayList<>();
    private final List<Pair> nodes = new ArrayList<>();
    private final List<Pair> buffers = new ArrayList<>();
    private final LittleEndianBytes body = new LittleEndianBytes();
    private long position = Long.BYTES;

    ArrowOutput(TypedColumns columns, OutputStream output) {
        this.columns = columns;
        this.output = output;
    }

    void write() throws IOException {
        output.write(Arrays.copyOf(MAGIC, Long.BYTES));
        FlatBufferBuilder start = new FlatBufferBuilder();
        writeMessage(start, MessageHeader.Schema, schema(start));
        columns.forEachBatch(this::writeBatch);

        FlatBufferBuilder builder = new FlatBufferBuilder();
        int schema = schema(builder);
        Footer.startRecordBatchesVector(builder, batches.size());
        batches.reversed()
                .forEach(batch ->
                        Block.createBlock(builder, batch.offset(), batch.metadataLength(), batch.bodyLength()));
        int blocks = builder.endVector();
        Footer.startDictionariesVector(builder, 0);
        builder.finish(Footer.createFooter(builder, MetadataVersion.V5, schema, builder.endVector(), blocks, 0));
        byte[] footer = builder.sizedByteArray();
        LittleEndianBytes end = new LittleEndianBytes();
        end.add(CONTINUATION, Integer.BYTES);
        end.add(0, Integer.BYTES);
        end.writeBytes(footer);
        end.add(footer.length, Integer.BYTES);
        end.writeBytes(MAGIC);
        end.writeTo(output);
    }

    private int schema(FlatBufferBuilder builder) {
        int[] fields = IntStream.range(0, columns.fields().size())
                .map(at -> field(
                        builder,
                        columns.fields().get(at).name(),
                        columns.type(at),
                        columns.type(at).listDepth()))
                .toArray();
        return Schema.createSchema(builder, Endianness.Little, Schema.createFieldsVector(builder, fields), 0, 0);
    }

    private static int field(FlatBufferBuilder builder, String name, StoredType type, int depth) {
        int children = Field.createChildrenVector(
                builder, depth == 0 ? new int[0] : new int[] {field(builder, "item", type, depth - 1)});
        byte kind = switch (type) {
            case BOOLEAN -> Type.Bool;
            case WHOLE -> Type.Int;
            case DOUBLE -> Type.FloatingPoint;
            case DATE -> Type.Date;
            case TIMESTAMP -> Type.Timestamp;
            case TIME -> Type.Time;
            default -> depth > 0 ? Type.List : Type.Utf8;
        };
        int details = switch (type) {
            case WHOLE -> Int.createInt(builder, Long.SIZE, true);
            case DOUBLE -> FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE);
            case DATE -> Date.createDate(builder, DateUnit.DAY);
            case TIMESTAMP -> Timestamp.createTimestamp(builder, TimeUnit.MICROSECOND, 0);
            case TIME -> Time.createTime(builder, TimeUnit.MICROSECOND, Long.SIZE);
            default -> {
                builder.startTable(0);
                yield builder.endTable();
            }
        };
        return Field.createField(builder, builder.createString(name), true, kind, details, 0, children, 0);
    }

    private void writeBatch(List<List<@Nullable Object>> rows) throws IOException {
        for (int column = 0; column < columns.fields().size(); column++) {
            List<@Nullable Object> cells = new ArrayList<>(rows.size());
            for (List<@Nullable Object> row : rows) {
                cells.add(row.get(column));
            }
            addArray(cells, columns.type(column), columns.type(column).listDepth());
        }
        FlatBufferBuilder builder = new FlatBufferBuilder();
        RecordBatch.startNodesVector(builder, nodes.size());
        nodes.reversed().forEach(node -> FieldNode.createFieldNode(builder, node.first(), node.second()));
        int nodeVector = builder.endVector();
        RecordBatch.startBuffersVector(builder, buffers.size());
        buffers.reversed().forEach(buffer -> Buffer.createBuffer(builder, buffer.first(), buffer.second()));
        int batch = RecordBatch.createRecordBatch(builder, rows.size(), nodeVector, builder.endVector(), 0, 0);
        batches.add(writeMessage(builder, MessageHeader.RecordBatch, batch));
        nodes.clear();
        buffers.clear();
        body.reset();
    }

    private void addArray(List<@Nullable Object> cells, StoredType type, int depth) {
        BitSet present = new BitSet();
        BitSet truths = new BitSet();
        LittleEndianBytes values = new LittleEndianBytes();
        LittleEndianBytes text = new LittleEndianBytes();
        List<@Nullable Object> elements = new ArrayList<>();
        values.add(0, type.isText() ? Integer.BYTES : 0);
        for (int row = 0; row < cells.size(); row++) {
            Object cell = cells.get(row);
            present.set(row, cell != null);
            if (depth > 0) {
                elements.addAll(cell == null ? List.of() : (List<?>) cell);
                values.add(elements.size(), Integer.BYTES);
            } else if (type.isText()) {
                text.writeBytes(Objects.toString(cell, "").getBytes(UTF_8));
                values.add(text.size(), Integer.BYTES);
            } else if (type == StoredType.BOOLEAN) {
                truths.set(row, cell != null && type.bitsOf(cell) != 0);
            } else {
                values.add(cell == null ? 0 : type.bitsOf(cell), type == StoredType.DATE ? Integer.BYTES : Long.BYTES);
            }
        }
        values.addBits(truths, type == StoredType.BOOLEAN ? cells.size() : 0);
        nodes.add(new Pair(cells.size(), (long) cells.size() - present.cardinality()));
        LittleEndianBytes validity = new LittleEndianBytes();
        validity.addBits(present, cells.size());
        addBuffer(validity);
        addBuffer(values);
        if (depth > 0) {
            addArray(elements, type, depth - 1);
        } else if (type.isText()) {
            addBuffer(text);
        }
    }

    private void addBuffer(LittleEndianBytes bytes) {
        buffers.add(new Pair(body.size(), bytes.size()));
        body.writeBytes(bytes.toByteArray());
        body.padToWord();
    }

    private Placed writeMessage(FlatBufferBuilder builder, byte kind, int header) throws IOException {
        builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, body.size(), 0));
        byte[] metadata = builder.sizedByteArray();
        LittleEndianBytes framed = new LittleEndianBytes();
        framed.add(CONTINUATION, Integer.BYTES);
        framed.add((long) Math.ceilDiv(metadata.length, Long.BYTES) * Long.BYTES, Integer.BYTES);
        framed.writeBytes(metadata);
        framed.padToWord();
        framed.writeTo(output);
        body.writeTo(output);
        Placed placed = new Placed(position, framed.size(), body.size());
        position += (long) framed.size() + body.size();
        return placed;
    }
}
