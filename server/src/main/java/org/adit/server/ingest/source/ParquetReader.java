package org.adit.server.ingest.source;

import static java.util.Objects.requireNonNullElseGet;

import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.FileSchema;
import dev.hardwood.schema.SchemaNode;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.runtime.Workers;

/**
 * Reads a Parquet file by columns. The fields of a struct become columns such as {@code address.town}, and lists of texts
 * or whole numbers become JSON text. Other lists and maps are left out.
 */
public final class ParquetReader {
    static final String FORMAT = "parquet";

    private static final Pattern PANDAS_INDEX = Pattern.compile("__index_level_\\d+__");
    private static final int MAX_BATCH_ROWS = 1 << 16;
    private static final int MAX_BATCH_BYTES = 1 << 23;

    private final SpilledFile file;
    private final IngestContext context;
    private final List<ParquetColumn> columns = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();
    private final AtomicLong done = new AtomicLong();
    private List<PandasMetadata.RangeIndex> ranges = List.of();
    private long total;

    private ParquetReader(SpilledFile file, IngestContext context) {
        this.file = file;
        this.context = context;
    }

    static void read(String name, MemorySegment bytes, Spill spill) {
        ParquetReader reader = new ParquetReader(spill.startFile(name, FORMAT, "row"), spill.context());
        // The parts of a folder may have been written before a column was added.
        reader.file.markSparse();
        Workers workers = spill.context().workers();
        FileMetaData metadata = ParquetFile.metadata(name, bytes, workers);
        ParquetFile.attempt(name, workers, () -> reader.read(bytes, metadata));
        warnOfNanoseconds(
                reader.columns.stream()
                        .filter(ParquetColumn::hasCutNanoseconds)
                        .map(ParquetColumn::name)
                        .toList(),
                reader.file);
    }

    /** Returns the number of rows. */
    private long read(MemorySegment bytes, FileMetaData metadata) throws IOException {
        FileSchema schema = FileSchema.fromSchemaElements(metadata.schema());
        PandasMetadata pandas = new PandasMetadata(metadata.keyValueMetadata().get(PandasMetadata.KEY));
        addColumns("", schema.getRootNode(), pandas);
        total = metadata.numRows();
        ranges = pandas.namedRanges(total);
        ranges.forEach(index -> file.addColumn(Heading.of(index.name(), ColumnType.NUMBER)));
        requireColumns(columns.size(), leftOut, file);
        // The library's readers fail on a file whose only row group is empty.
        if (columns.stream().anyMatch(ParquetColumn::holdsLists)
                && metadata.rowGroups().stream().anyMatch(group -> group.numRows() > 0)) {
            ParquetFile.read(file.name(), bytes, context.workers(), this::readWithLists);
        } else {
            new ParquetRowGroups(bytes, schema, metadata.rowGroups(), columns).spill(file, context, this::addRows);
        }
        if (done.get() != total) {
            throw new IllegalStateException("it has " + done + " of its " + total + " rows");
        }
        return total;
    }

    /** Adds a batch whose columns have been written. Any thread may call. */
    private void addRows(long firstRow, int rows, long[] ofColumns) {
        long[] positions = Arrays.copyOf(ofColumns, columns.size() + ranges.size());
        for (int range = 0; range < ranges.size(); range++) {
            positions[columns.size() + range] =
                    file.write(ranges.get(range).values(firstRow, rows), rows, new ColumnChunkWriter());
        }
        int first = (int) Math.min(firstRow + 1, Integer.MAX_VALUE - rows);
        file.addRows(firstRow, rows, positions, row -> first + row);
        context.reporter().progress("Reading", done.addAndGet(rows), total);
    }

    /** Whether a column only holds the row numbers of a pandas frame. An index of dates or names is data. */
    public static boolean isRowNumber(String column, ColumnType type) {
        return type == ColumnType.NUMBER && PANDAS_INDEX.matcher(column).matches();
    }

    private void addColumns(String prefix, SchemaNode.GroupNode group, PandasMetadata pandas) {
        for (SchemaNode child : group.children()) {
            String name = prefix + child.name();
            boolean single = child.repetitionType() != RepetitionType.REPEATED;
            if (single && child instanceof SchemaNode.PrimitiveNode node) {
                ParquetColumn column = new ParquetColumn(name, node, pandas.conversion(name, file::warn));
                if (!isRowNumber(name, column.type())) {
                    columns.add(column);
                    file.addColumn(column.heading());
                }
            } else if (single && child instanceof SchemaNode.GroupNode struct && struct.isStruct()) {
                addColumns(name + ".", struct, pandas);
            } else {
                ParquetLists.elementOf(child)
                        .ifPresentOrElse(element -> addLists(name, element), () -> leftOut.add(name));
            }
        }
    }

    private void addLists(String name, SchemaNode.PrimitiveNode element) {
        ParquetColumn column = new ParquetColumn(name, element, Optional.empty());
        columns.add(column);
        file.addColumn(column.heading());
        file.markAsLists(column.heading().name());
    }

    private void readWithLists(ParquetFileReader parquet) {
        boolean projects = !leftOut.isEmpty() && hasPlainNames(parquet.getFileSchema());
        ColumnProjection projection = projects
                ? ColumnProjection.columns(columns.stream()
                        .map(column -> String.join(
                                ".",
                                parquet.getFileSchema()
                                        .getColumn(column.index())
                                        .fieldPath()
                                        .elements()))
                        .toArray(String[]::new))
                : ColumnProjection.all();
        Queue<ColumnChunkWriter> writers = new ConcurrentLinkedQueue<>();
        try (ColumnReaders batch = parquet.buildColumnReaders(projection)
                .batchSize(batchRows(parquet.getFileMetaData()))
                .build()) {
            while (batch.nextBatch()) {
                int rows = batch.getRecordCount();
                long[] positions = new long[columns.size()];
                context.workers().forEach(columns.size(), position -> {
                    ParquetColumn column = columns.get(position);
                    ColumnChunkWriter writer = requireNonNullElseGet(writers.poll(), ColumnChunkWriter::new);
                    positions[position] = file.write(
                            column.read(batch.getColumnReader(projects ? position : column.index()), rows),
                            rows,
                            writer);
                    writers.add(writer);
                });
                addRows(done.get(), rows, positions);
            }
        }
    }

    static void requireColumns(int kept, List<String> leftOut, SpilledFile file) {
        if (!leftOut.isEmpty()) {
            file.warn("left out " + Wording.list(leftOut, leftOut.size())
                    + ", because a cell holds one value, or a list of texts or whole numbers");
        }
        if (kept == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, file.name() + " has no column of single values; flatten its lists");
        }
    }

    static void warnOfNanoseconds(List<String> cut, SpilledFile file) {
        if (!cut.isEmpty()) {
            file.warn("times finer than a microsecond, in " + Wording.list(cut, cut.size()) + ", are cut to that");
        }
    }

    /** The library picks columns by name, and takes every dot for a step into a struct. */
    private static boolean hasPlainNames(FileSchema schema) {
        return schema.getColumns().stream()
                                .map(ColumnSchema::fieldPath)
                                .distinct()
                                .count()
                        == schema.getColumnCount()
                && schema.getColumns().stream()
                        .flatMap(column -> column.fieldPath().elements().stream())
                        .noneMatch(name -> name.contains("."));
    }

    /** The library keeps a few batches of every column on the heap, with 32 bytes set aside for each text. */
    private int batchRows(FileMetaData metadata) {
        long stored =
                metadata.rowGroups().stream().mapToLong(RowGroup::totalByteSize).sum()
                        / Math.max(1, metadata.numRows());
        long rowBytes = Math.max(
                stored,
                columns.stream()
                        .mapToLong(column -> column.type() == ColumnType.TEXT ? 32 : Long.BYTES)
                        .sum());
        long bytes = Math.min(MAX_BATCH_BYTES, context.budget().heapBytes() / 16);
        return Math.clamp(Math.min(bytes / rowBytes, metadata.numRows()), Long.SIZE, MAX_BATCH_ROWS);
    }
}
