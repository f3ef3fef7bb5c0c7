package org.adit.server.ingest.source;

import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.FileSchema;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.runtime.Workers;
import org.agrona.collections.LongArrayList;

/**
 * Spills the columns of a Parquet file without lists. A thread takes one column of one row group at a time, so that
 * both long and wide files keep all threads busy. All columns of a row group are cut into batches at the same rows,
 * so that no column has more than a few megabytes in one.
 */
final class ParquetRowGroups {
    private static final int MAX_BATCH_ROWS = 1 << 16;
    private static final int MAX_BATCH_BYTES = 1 << 22;

    private final MemorySegment bytes;
    private final FileSchema schema;
    private final List<ParquetColumn> columns;
    private final List<Group> groups = new ArrayList<>();
    private long largestChunk;

    /** Hears of each batch, with the position of each column in the spill, in any order and on any thread. */
    interface Receiver {
        void addRows(long firstRow, int rows, long[] positions);
    }

    private final class Group {
        final RowGroup source;
        final long firstRow;
        /** The first row of each batch, counted in the group, and then the number of rows. */
        final LongArrayList cuts;

        final LongArrayList[] positionsByColumn = new LongArrayList[columns.size()];
        final AtomicInteger columnsLeft = new AtomicInteger(columns.size());

        Group(RowGroup source, long firstRow, LongArrayList cuts) {
            this.source = source;
            this.firstRow = firstRow;
            this.cuts = cuts;
        }

        int batches() {
            return cuts.size() - 1;
        }

        int rowsIn(int batch) {
            return (int) (cuts.getLong(batch + 1) - cuts.getLong(batch));
        }
    }

    ParquetRowGroups(MemorySegment bytes, FileSchema schema, List<RowGroup> all, List<ParquetColumn> columns)
            throws IOException {
        this.bytes = bytes;
        this.schema = schema;
        this.columns = columns;
        long firstRow = 0;
        for (RowGroup group : all) {
            if (group.numRows() > Limits.MAX_ROWS) {
                throw new IOException("a row group has more than " + Wording.count(Limits.MAX_ROWS, "row"));
            }
            if (group.numRows() > 0) {
                groups.add(new Group(group, firstRow, cut(group)));
                firstRow += group.numRows();
            }
        }
    }

    /** Long texts may lie together, so the average size of a row would not do. */
    private LongArrayList cut(RowGroup group) throws IOException {
        List<ParquetPageSizes> large = new ArrayList<>();
        for (ParquetColumn column : columns) {
            ColumnChunk chunk = group.columns().get(column.index());
            ColumnMetaData metadata = chunk.metaData();
            largestChunk = Math.max(largestChunk, metadata.totalUncompressedSize());
            if (metadata.totalUncompressedSize() > MAX_BATCH_BYTES
                    && (metadata.type() == PhysicalType.BYTE_ARRAY
                            || metadata.type() == PhysicalType.FIXED_LEN_BYTE_ARRAY)) {
                large.add(new ParquetPageSizes(bytes, chunk));
            }
        }
        LongArrayList cuts = new LongArrayList();
        for (long row = 0, end; row < group.numRows(); row = Math.max(row + 1, end)) {
            cuts.addLong(row);
            end = row + MAX_BATCH_ROWS;
            for (ParquetPageSizes sizes : large) {
                end = Math.min(end, sizes.endWithin(row, MAX_BATCH_BYTES));
            }
        }
        cuts.addLong(group.numRows());
        return cuts;
    }

    void spill(SpilledFile file, IngestContext context, Receiver receiver) {
        // A thread holds a few copies of a batch, a dictionary and a page, which may be a whole column of a row group.
        long perThread = 6L * MAX_BATCH_BYTES + 2 * largestChunk;
        Workers workers = context.workers()
                .limitedTo(
                        Math.clamp(context.budget().heapBytes() / perThread, 1, Integer.MAX_VALUE),
                        context.workers().cancellation());
        int maxRows = groups.stream()
                .mapToInt(group -> (int) Math.min(MAX_BATCH_ROWS, group.source.numRows()))
                .max()
                .orElse(0);
        workers.share(Math.multiplyExact(groups.size(), columns.size()), tasks -> {
            ParquetBatches batches = new ParquetBatches(maxRows);
            ColumnChunkWriter writer = new ColumnChunkWriter();
            for (int task = tasks.next(); task >= 0; task = tasks.next()) {
                Group group = groups.get(task / columns.size());
                int column = task % columns.size();
                group.positionsByColumn[column] = ParquetFile.attempt(
                        file.name(), workers, () -> spill(group, columns.get(column), batches, writer, file, workers));
                if (group.columnsLeft.decrementAndGet() == 0) {
                    report(group, receiver);
                }
            }
        });
    }

    private LongArrayList spill(
            Group group,
            ParquetColumn column,
            ParquetBatches batches,
            ColumnChunkWriter writer,
            SpilledFile file,
            Workers workers)
            throws IOException {
        ColumnSchema leaf = schema.getColumn(column.index());
        ColumnChunk chunk = group.source.columns().get(column.index());
        ParquetPages pages = new ParquetPages(bytes, leaf, chunk, batches.dictionary);
        LongArrayList positions = new LongArrayList();
        for (int batch = 0; batch < group.batches(); batch++) {
            workers.cancellation().check();
            int rows = group.rowsIn(batch);
            positions.addLong(file.write(batches.read(pages, leaf, column, rows), rows, writer));
        }
        if (!pages.isAtEndOfPage()) {
            throw new IOException(column.name() + " has more values than rows");
        }
        return positions;
    }

    private void report(Group group, Receiver receiver) {
        for (int batch = 0; batch < group.batches(); batch++) {
            long[] positions = new long[columns.size()];
            for (int column = 0; column < positions.length; column++) {
                positions[column] = group.positionsByColumn[column].getLong(batch);
            }
            receiver.addRows(group.firstRow + group.cuts.getLong(batch), group.rowsIn(batch), positions);
        }
    }
}
