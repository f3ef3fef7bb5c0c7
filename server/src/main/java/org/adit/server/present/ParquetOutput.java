package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * Writes Parquet with a row group for each batch, and in it one plain page for each column, compressed with Snappy. The
 * numbers of fields and constants are those of the format's parquet.thrift. The libraries that write it need Hadoop.
 */
final class ParquetOutput {
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
    private static final int REQUIRED = 0;
    private static final int OPTIONAL = 1;
    private static final int REPEATED = 2;
    private static final int PLAIN = 0;
    private static final int RLE = 3;
    private static final int SNAPPY = 1;
    private static final int DATA_PAGE = 0;

    private final TypedColumns columns;
    private final OutputStream output;
    private final List<ThriftStruct> rowGroups = new ArrayList<>();
    private long position = MAGIC.length;
    private long rowCount;

    ParquetOutput(TypedColumns columns, OutputStream output) {
        this.columns = columns;
        this.output = output;
    }

    void write() throws IOException {
        output.write(MAGIC);
        columns.forEachBatch(this::writeRowGroup);
        List<ThriftStruct> schema = new ArrayList<>(List.of(
                new ThriftStruct().with(4, "schema").with(5, columns.fields().size())));
        for (int at = 0; at < columns.fields().size(); at++) {
            describe(
                    columns.fields().get(at).name(),
                    columns.type(at),
                    columns.type(at).listDepth(),
                    OPTIONAL,
                    schema);
        }
        byte[] footer = new ThriftStruct()
                .with(1, 1)
                .with(2, schema)
                .with(3, rowCount)
                .with(4, rowGroups)
                .with(6, "adit version 1")
                .toBytes();
        LittleEndianBytes end = new LittleEndianBytes();
        end.writeBytes(footer);
        end.add(footer.length, Integer.BYTES);
        end.writeBytes(MAGIC);
        end.writeTo(output);
    }

    /** A column may lack a value, and the elements of its lists may not. */
    private static void describe(String name, StoredType type, int depth, int repetition, List<ThriftStruct> schema) {
        if (depth > 0) {
            schema.add(new ThriftStruct()
                    .with(3, repetition)
                    .with(4, name)
                    .with(5, 1)
                    .with(6, 3)
                    .with(10, logical(3, new ThriftStruct())));
            schema.add(new ThriftStruct().with(3, REPEATED).with(4, "list").with(5, 1));
            describe("element", type, depth - 1, REQUIRED, schema);
            return;
        }
        ThriftStruct leaf =
                new ThriftStruct().with(1, physical(type)).with(3, repetition).with(4, name);
        ThriftStruct localMicros = new ThriftStruct().with(1, false).with(2, logical(2, new ThriftStruct()));
        schema.add(
                switch (type) {
                    case BOOLEAN, WHOLE, DOUBLE -> leaf;
                    case DATE -> leaf.with(6, 6).with(10, logical(6, new ThriftStruct()));
                    case TIME -> leaf.with(10, logical(7, localMicros));
                    case TIMESTAMP -> leaf.with(10, logical(8, localMicros));
                    default -> leaf.with(6, 0).with(10, logical(1, new ThriftStruct()));
                });
    }

    /** A member of a union. */
    private static ThriftStruct logical(int id, ThriftStruct details) {
        return new ThriftStruct().with(id, details);
    }

    private static int physical(StoredType type) {
        return switch (type) {
            case BOOLEAN -> 0;
            case DATE -> 1;
            case WHOLE, TIME, TIMESTAMP -> 2;
            case DOUBLE -> 5;
            default -> 6;
        };
    }

    private void writeRowGroup(List<List<@Nullable Object>> rows) throws IOException {
        long start = position;
        List<ThriftStruct> chunks = new ArrayList<>();
        for (int column = 0; column < columns.fields().size(); column++) {
            Page page = new Page(columns.type(column));
            for (List<@Nullable Object> row : rows) {
                page.add(row.get(column), 0, 0);
            }
            chunks.add(writeChunk(columns.fields().get(column).name(), page));
        }
        rowGroups.add(
                new ThriftStruct().with(1, chunks).with(2, position - start).with(3, (long) rows.size()));
        rowCount += rows.size();
    }

    private ThriftStruct writeChunk(String name, Page page) throws IOException {
        byte[] plain = page.toBytes();
        byte[] packed = Snappy.compress(plain);
        byte[] header = new ThriftStruct()
                .with(1, DATA_PAGE)
                .with(2, plain.length)
                .with(3, packed.length)
                .with(
                        5,
                        new ThriftStruct()
                                .with(1, page.definitions.size())
                                .with(2, PLAIN)
                                .with(3, RLE)
                                .with(4, RLE))
                .toBytes();
        output.write(header);
        output.write(packed);
        List<String> path = new ArrayList<>(List.of(name));
        Collections.nCopies(page.type.listDepth(), List.of("list", "element")).forEach(path::addAll);
        ThriftStruct chunk = new ThriftStruct()
                .with(2, position)
                .with(
                        3,
                        new ThriftStruct()
                                .with(1, physical(page.type))
                                .with(2, List.of(PLAIN, RLE))
                                .with(3, path)
                                .with(4, SNAPPY)
                                .with(5, (long) page.definitions.size())
                                .with(6, (long) header.length + plain.length)
                                .with(7, (long) header.length + packed.length)
                                .with(9, position));
        position += (long) header.length + packed.length;
        return chunk;
    }

    /** One column's values, with the levels that say at which depth each starts a list and how much of it is there. */
    private static final class Page {
        final StoredType type;
        final LittleEndianBytes definitions = new LittleEndianBytes();
        private final LittleEndianBytes repetitions = new LittleEndianBytes();
        private final LittleEndianBytes values = new LittleEndianBytes();
        private final BitSet truths = new BitSet();
        private int truthCount;

        Page(StoredType type) {
            this.type = type;
        }

        void add(@Nullable Object cell, int depth, int repetition) {
            if (depth < type.listDepth() && cell instanceof List<?> list && !list.isEmpty()) {
                for (int at = 0; at < list.size(); at++) {
                    add(list.get(at), depth + 1, at == 0 ? repetition : depth + 1);
                }
                return;
            }
            repetitions.write(repetition);
            definitions.write(cell == null ? 0 : depth + 1);
            if (cell == null || depth < type.listDepth()) {
                return;
            }
            if (type.isText()) {
                byte[] text = cell.toString().getBytes(UTF_8);
                values.add(text.length, Integer.BYTES);
                values.writeBytes(text);
            } else if (type == StoredType.BOOLEAN) {
                truths.set(truthCount++, type.bitsOf(cell) != 0);
            } else {
                values.add(type.bitsOf(cell), type == StoredType.DATE ? Integer.BYTES : Long.BYTES);
            }
        }

        byte[] toBytes() {
            LittleEndianBytes page = new LittleEndianBytes();
            if (type.listDepth() > 0) {
                addRuns(repetitions.toByteArray(), page);
            }
            addRuns(definitions.toByteArray(), page);
            page.writeBytes(values.toByteArray());
            page.addBits(truths, truthCount);
            return page.toByteArray();
        }

        private static void addRuns(byte[] levels, LittleEndianBytes page) {
            LittleEndianBytes runs = new LittleEndianBytes();
            for (int from = 0, to = 0; from < levels.length; from = to) {
                while (to < levels.length && levels[to] == levels[from]) {
                    to++;
                }
                runs.addVarint(2L * (to - from));
                runs.write(levels[from]);
            }
            page.add(runs.size(), Integer.BYTES);
            page.writeBytes(runs.toByteArray());
        }
    }
}
