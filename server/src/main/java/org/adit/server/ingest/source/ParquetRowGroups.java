package org.adit.server.ingest.source;

import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.FileSchema;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.runtime.Workers;
import org.agrona.collections.LongArrayList;

/**
 * Spills the columns of a Parquet file without lists. A thread takes one column of one row group at a time, so that
 * both long and wide files keep all threads busy. All columns of a row group are cut into batches at the same rows.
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
        final int batchRows;
        final LongArrayList[] positionsByColumn = new LongArrayList[columns.size()];
        final AtomicInteger columnsLeft = new AtomicInteger(columns.size());

        Group(RowGroup source, long firstRow, int batchRows) {
            this.source = source;
            this.firstRow = firstRow;
            this.batchRows = batchRows;
        }

        int rowsFrom(long row) {
            return (int) Math.min(batchRows, source.numRows() - row);
        }
    }

    ParquetRowGroups(MemorySegment bytes, FileSchema schema, List<RowGroup> all, List<ParquetColumn> columns) {
        this.bytes = bytes;
        this.schema = schema;
        this.columns = columns;
        long firstRow = 0;
        for (RowGroup group : all) {
            if (group.numRows() > 0) {
                long largest = 0;
                for (ParquetColumn column : columns) {
                    largest = Math.max(
                            largest,
                            group.columns().get(column.index()).metaData().totalUncompressedSize());
                }
                long rows = MAX_BATCH_BYTES / Math.max(1, largest / group.numRows());
                groups.add(new Group(group, firstRow, Math.clamp(rows, Long.SIZE, MAX_BATCH_ROWS)));
                largestChunk = Math.max(largestChunk, largest);
                firstRow += group.numRows();
            }
        }
    }

    void spill(SpilledFile file, IngestContext context, Receiver receiver) {
        // A thread holds a few copies of a batch, a dictionary and a page, which may be a whole column of a row group.
        long perThread = 6L * MAX_BATCH_BYTES + 2 * largestChunk;
        Workers workers = context.workers()
                .limitedTo(
                        Math.clamp(context.budget().heapBytes() / perThread, 1, Integer.MAX_VALUE),
                        context.workers().cancellation());
        int maxRows = groups.stream().mapToInt(group -> group.rowsFrom(0)).max().orElse(0);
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
        for (long row = 0; row < group.source.numRows(); row += group.batchRows) {
            workers.cancellation().check();
            int rows = group.rowsFrom(row);
            positions.addLong(file.write(batches.read(pages, leaf, column, rows), rows, writer));
        }
        if (!pages.isAtEndOfPage()) {
            throw new IOException(column.name() + " has more values than rows");
        }
        return positions;
    }

    private void report(Group group, Receiver receiver) {
        for (int batch = 0; batch < group.positionsByColumn[0].size(); batch++) {
            long[] positions = new long[columns.size()];
            for (int column = 0; column < positions.length; column++) {
                positions[column] = group.positionsByColumn[column].getLong(batch);
            }
            long row = (long) batch * group.batchRows;
            receiver.addRows(group.firstRow + row, group.rowsFrom(row), positions);
        }
    }
}
