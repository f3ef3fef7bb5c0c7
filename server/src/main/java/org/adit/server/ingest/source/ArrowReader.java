package org.adit.server.ingest.source;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.ColumnValues;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.storage.Scratch;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/** Reads an Arrow IPC file or stream by columns. Structs, lists and pandas' notes are treated as in {@link ParquetReader}. */
final class ArrowReader {
    private static final int MAX_BATCH_ROWS = 1 << 16;
    private static final int MAX_BATCH_BYTES = 1 << 23;
    private static final int MAX_NESTING = 64;

    /** @param path the position of a top field, and then of the field in each struct below it */
    private record Column(
            String name, List<Integer> path, Field field, ArrowColumn cells, ArrowColumn.Conversion conversion) {}

    private final SpilledFile file;
    private final IngestContext context;
    private final Unpacker unpacker;
    private final List<Field> fields;
    private final PandasMetadata pandas;
    private final List<PandasMetadata.RangeIndex> ranges;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();
    private final Map<Long, Field> fieldsByDictionary = new HashMap<>();
    private final Map<Long, List<ArrowArray>> dictionaries = new HashMap<>();
    private final Queue<ColumnChunkWriter> writers = new ConcurrentLinkedQueue<>();
    private long done;

    private ArrowReader(Schema schema, long rows, SpilledFile file, IngestContext context, Unpacker unpacker) {
        if (schema.endianness() != Endianness.Little) {
            throw new IllegalStateException("it is big-endian");
        }
        this.file = file;
        this.context = context;
        this.unpacker = unpacker;
        this.fields = IntStream.range(0, schema.fieldsLength())
                .mapToObj(schema::fields)
                .toList();
        this.pandas = new PandasMetadata(IntStream.range(0, schema.customMetadataLength())
                .mapToObj(schema::customMetadata)
                .filter(entry -> PandasMetadata.KEY.equals(entry.key()))
                .map(KeyValue::value)
                .findFirst()
                .orElse(null));
        this.ranges = pandas.namedRanges(rows);
    }

    static void read(String name, MemorySegment bytes, Spill spill, Unpacker unpacker) {
        try (Scratch forDictionaries = sharedScratch(spill.context())) {
            ArrowMessages messages = new ArrowMessages(bytes);
            ArrowReader reader = new ArrowReader(
                    messages.schema(),
                    messages.rows(),
                    spill.startFile(name, "arrow", "row"),
                    spill.context(),
                    unpacker);
            reader.addColumns();
            messages.forEachBatch(framed -> {
                reader.add(framed, forDictionaries);
                spill.context().reporter().progress("Reading", framed.end(), bytes.byteSize());
            });
            ParquetReader.warnOfNanoseconds(
                    reader.columns.stream()
                            .filter(column -> column.cells().hasCutNanoseconds())
                            .map(Column::name)
                            .toList(),
                    reader.file);
        } catch (AditException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            // Every offset is checked by the memory that it points into, so damage shows as one of these.
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " cannot be read as Arrow ("
                            + (e instanceof IllegalStateException ? e.getMessage() : "it is cut short or damaged")
                            + "); copy it again, or write it again with another tool",
                    e);
        }
    }

    private static Scratch sharedScratch(IngestContext context) {
        return Scratch.shared(
                context.disk(), context.temporaryFolder(), context.budget().bytes() / 8);
    }

    private void addColumns() {
        file.markSparse();
        for (int at = 0; at < fields.size(); at++) {
            noteDictionaries(fields.get(at), 0);
            addColumn(Objects.toString(fields.get(at).name(), ""), List.of(at), fields.get(at));
        }
        ranges.forEach(index -> file.addColumn(Heading.of(index.name(), ColumnType.NUMBER)));
        ParquetReader.requireColumns(columns.size(), leftOut, file);
    }

    private void noteDictionaries(Field field, int depth) {
        context.workers().cancellation().check();
        if (depth > MAX_NESTING) {
            throw new IllegalStateException("its types are nested too deeply");
        }
        if (field.dictionary() != null) {
            fieldsByDictionary.put(field.dictionary().id(), field);
        }
        IntStream.range(0, field.childrenLength()).forEach(at -> noteDictionaries(field.children(at), depth + 1));
    }

    private void addColumn(String name, List<Integer> path, Field field) {
        if (field.typeType() == Type.Struct_ && field.dictionary() == null) {
            for (int at = 0; at < field.childrenLength(); at++) {
                Field child = field.children(at);
                addColumn(
                        name + "." + child.name(),
                        Stream.concat(path.stream(), Stream.of(at)).toList(),
                        child);
            }
            return;
        }
        ArrowColumn cells = new ArrowColumn(field, dictionaries);
        ArrowColumn.Conversion conversion = cells.conversion(
                        field.typeType() == Type.Int ? pandas.conversion(name, file::warn) : Optional.empty())
                .orElse(null);
        if (conversion == null) {
            leftOut.add(name);
        } else if (!ParquetReader.isRowNumber(name, Objects.requireNonNullElse(conversion.type(), ColumnType.TEXT))) {
            Heading heading = Heading.of(name, conversion.type());
            columns.add(new Column(name, path, field, cells, conversion));
            file.addColumn(heading);
            if (cells.holdsLists()) {
                file.markAsLists(heading.name());
            } else if (field.typeType() == Type.Duration) {
                file.warn(name + " holds durations, which are read as seconds");
            }
        }
    }

    private void add(ArrowMessages.Framed framed, Scratch forDictionaries) {
        if (framed.message().headerType() == MessageHeader.DictionaryBatch) {
            DictionaryBatch batch = (DictionaryBatch) framed.message().header(new DictionaryBatch());
            List<ArrowArray> parts = dictionaries.computeIfAbsent(batch.id(), id -> new ArrayList<>());
            if (!batch.isDelta()) {
                parts.clear();
            }
            parts.add(new ArrowBatch(batch.data(), framed.body(), unpacker, forDictionaries)
                    .nextValues(requireNonNull(fieldsByDictionary.get(batch.id()))));
            return;
        }
        if (framed.message().headerType() != MessageHeader.RecordBatch) {
            throw new IllegalStateException("it has a message that holds no rows");
        }
        RecordBatch batch = (RecordBatch) framed.message().header(new RecordBatch());
        try (Scratch scratch = batch.compression() == null ? context.scratch() : sharedScratch(context)) {
            ArrowBatch buffers = new ArrowBatch(batch, framed.body(), unpacker, scratch);
            List<ArrowArray> arrays = fields.stream().map(buffers::next).toList();
            long bytes = arrays.stream().mapToLong(ArrowArray::bytes).sum();
            long room = Math.min(MAX_BATCH_BYTES, context.budget().heapBytes() / 16);
            int step = Math.clamp(room / (1 + bytes / Math.max(1, batch.length())), Long.SIZE, MAX_BATCH_ROWS);
            for (long from = 0; from < batch.length(); from += step) {
                addRows(arrays, from, (int) Math.min(step, batch.length() - from));
            }
        }
    }

    private void addRows(List<ArrowArray> arrays, long from, int rows) {
        long[] positions = new long[columns.size() + ranges.size()];
        context.workers().forEach(positions.length, at -> {
            ColumnValues values = at < columns.size()
                    ? read(columns.get(at), arrays, from, rows)
                    : ranges.get(at - columns.size()).values(done, rows);
            ColumnChunkWriter writer = Objects.requireNonNullElseGet(writers.poll(), ColumnChunkWriter::new);
            positions[at] = file.write(values, rows, writer);
            writers.add(writer);
        });
        int first = (int) Math.min(done + 1, Integer.MAX_VALUE - rows);
        file.addRows(done, rows, positions, row -> first + row);
        done += rows;
    }

    private ColumnValues read(Column column, List<ArrowArray> arrays, long from, int rows) {
        ArrowCells cells = new ArrowCells(arrays.get(column.path().getFirst()), from, rows);
        column.path().stream().skip(1).forEach(cells::enter);
        cells.lookUp(column.field(), dictionaries);
        return column.conversion().reader().apply(cells);
    }
}
