package org.adit.server.engine.cells;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.AxisReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.engine.totals.MomentScan;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/**
 * Counts the cells of many groupings in one scan of the rows, as the COMBI operator does. A grouping is like one GROUP
 * BY, and the groupings of a scan share their columns. One thread calls.
 *
 * <p>A scan alternates between two steps, each of which is spread over the threads:
 *
 * <ol>
 *   <li>It decodes the next rows into {@link DecodedRows}. So each column is read once, however many groupings use it.
 *   <li>Each grouping's {@link CellTable} counts those rows. A table belongs to one thread at a time, so it needs no
 *       lock and no merging.
 * </ol>
 *
 * <p>Before that, {@link PairBundler} replaces pairs of axes by triples where that saves increments.
 *
 * <p>The time is proportional to the rows times the groupings. In the worst case all tables are in memory together and
 * as full as the rows allow, so a request whose tables might then exceed the budget is refused before any counting.
 */
public final class CellService {
    private static final int MIN_DECODED_ROWS = 64;
    /**
     * A table is fetched into a core's cache once for each batch of decoded rows. This many rows for each of its cells
     * make that worthwhile.
     */
    private static final int ROWS_PER_CELL = 8;

    private static final long MAX_DECODED_BYTES = 64 << 20;
    /** Keeps every array within what Java can index. */
    private static final double MAX_TABLE_BYTES = 4e9;

    private final Columns columns;
    private final CoverStore covers;
    private final List<Block> blocks;
    private final Workers workers;
    private final long bytes;
    private final Map<Axis, AxisReader> readers = Collections.synchronizedMap(new IdentityHashMap<>());
    private long rowsScanned;

    /** A run of a block's covered rows, and the offset at which they go into the decoded rows. */
    private record BlockRange(Block block, int skipped, int rows, int offset) {}

    public CellService(Columns columns, CoverStore covers, List<Block> blocks, Workers workers, long bytes) {
        this.columns = columns;
        this.covers = covers;
        this.blocks = blocks;
        this.workers = workers;
        this.bytes = bytes;
    }

    public long rowsScanned() {
        return rowsScanned;
    }

    public void answer(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        RowSet rows = covers.rowsOf(scan.rows());
        check(scan, groupings, lanes, rows.count());
        // Successive scans of one search have the same axes, so only the readers of other axes are dropped.
        Set<Axis> current = Collections.newSetFromMap(new IdentityHashMap<>());
        current.addAll(scan.axes());
        readers.keySet().retainAll(current);
        new Pass(scan, groupings, lanes, rows).run(receiver);
        rowsScanned += rows.count();
    }

    private void check(CellScan scan, List<Grouping> groupings, Lanes lanes, long rows) {
        double needed = 0;
        for (Grouping grouping : groupings) {
            for (int i = 0; i < grouping.axes().size(); i++) {
                int axis = grouping.axes().get(i);
                int after = grouping.after().isEmpty() ? 0 : grouping.after().get(i);
                if (axis < 0
                        || axis >= scan.axes().size()
                        || after < 0
                        || after >= scan.axes().get(axis).size()) {
                    throw new AditException(
                            ErrorCode.BAD_ARGUMENT, "a grouping names an axis or a group that the scan lacks");
                }
            }
            double own = scan.bytes(grouping, rows, lanes);
            needed += own;
            if (own > MAX_TABLE_BYTES || needed > bytes) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "these cells may need more than the memory budget of " + Wording.count(bytes, "byte")
                                + "; ask for fewer at a time, or sort them with a limit");
            }
        }
    }

    private SummaryLayout summariesOf(String measure) {
        TableColumn column = columns.getNumeric(measure);
        double largest = 0;
        boolean integers = true;
        for (StoredColumn segment : column.segments()) {
            Dictionary values = segment.dictionary();
            integers &= values.encoding() == Dictionary.Encoding.INT64;
            // An infinity is the first or the last value.
            for (int code : new int[] {1, 2, values.size() - 1, values.size()}) {
                if (code >= 1 && code <= values.size() && values.number(code).isFinite()) {
                    largest = Math.max(largest, Math.abs(values.number(code).toDouble()));
                }
            }
        }
        return new SummaryLayout(integers, largest);
    }

    /** One scan of the rows, with the tables that it fills. */
    private final class Pass {
        private final CellScan scan;
        private final List<Grouping> groupings;
        private final RowSet rows;
        private final List<PairBundler.Bundle> bundles;
        private final @Nullable CellTable[] tables;
        private final int[] sizes;
        private final int[] usedAxes;
        private final @Nullable SummaryLayout summaries;
        private final List<LaneReader> laneReaders;
        private final int capacity;
        private final DecodedRows decoded;

        Pass(CellScan scan, List<Grouping> groupings, Lanes lanes, RowSet rows) {
            this.laneReaders = LaneReader.ofAdded(lanes, columns, covers, blocks);
            this.scan = scan;
            this.groupings = groupings;
            this.rows = rows;
            this.bundles = PairBundler.of(scan, groupings, lanes, rows.count(), bytes / 8);
            this.tables = new CellTable[bundles.size()];
            this.sizes = new int[scan.axes().size()];
            groupings.forEach(grouping -> grouping.axes()
                    .forEach(axis -> sizes[axis] = scan.axes().get(axis).size()));
            this.usedAxes = IntStream.range(0, sizes.length)
                    .filter(axis -> sizes[axis] > 0)
                    .toArray();
            String measure = scan.measure();
            if (measure != null) {
                // The total is not used. Computing it raises the error for an infinite value among the rows.
                MomentScan.total(
                        measure, columns.getNumeric(measure), rows, hasInfinity(measure) ? blocks : List.of(), workers);
            }
            this.summaries = measure == null ? null : summariesOf(measure);
            double cells = bundles.stream()
                    .mapToDouble(bundle -> scan.possibleCells(bundle.counted().axes()))
                    .max()
                    .orElse(0);
            long fitting = Math.min(MAX_DECODED_BYTES, bytes / 4)
                    / Math.max(1, DecodedRows.bytesPerRow(sizes, measure != null, laneReaders.size()));
            long wanted = Math.min(rows.count(), (long) Math.max(2 * Words.BLOCK_ROWS, ROWS_PER_CELL * cells));
            this.capacity = (int) Math.max(MIN_DECODED_ROWS, Math.min(fitting, wanted));
            this.decoded = new DecodedRows(sizes, measure != null, laneReaders.size(), capacity);
        }

        private boolean hasInfinity(String measure) {
            return columns.get(measure).bins().ranges().stream()
                    .flatMap(range -> Stream.of(range.low(), range.high()))
                    .anyMatch(value -> value instanceof Value.Numeric number && !number.isFinite());
        }

        void run(ObjIntConsumer<CellCursor> receiver) {
            workers.forEach(usedAxes.length, i -> {
                Axis axis = scan.axes().get(usedAxes[i]);
                if (!readers.containsKey(axis)) {
                    readers.put(axis, new AxisReader(axis, columns.get(axis.column())));
                }
            });
            List<BlockRange> ranges = new ArrayList<>();
            int filled = 0;
            for (Block block : blocks) {
                for (int skipped = 0; skipped < rows.count(block.index()); skipped += capacity) {
                    int count = Math.min(capacity, rows.count(block.index()) - skipped);
                    if (filled + count > capacity) {
                        fill(ranges, filled);
                        workers.forEach(tables.length, this::count);
                        ranges.clear();
                        filled = 0;
                    }
                    ranges.add(new BlockRange(block, skipped, count, filled));
                    filled += count;
                }
            }
            fill(ranges, filled);
            // Each table counts the last rows and is then read at once, while it is still in the processor's cache.
            workers.forEach(tables.length, index -> deliver(index, count(index), receiver));
        }

        private void fill(List<BlockRange> ranges, int count) {
            decoded.setRows(count);
            int parts = usedAxes.length + 1;
            workers.share(ranges.size() * parts, tasks -> {
                Workspace work = Workspace.ofThisThread();
                BlockRange listed = null;
                for (int task = tasks.next(); task >= 0; task = tasks.next()) {
                    BlockRange range = ranges.get(task / parts);
                    int part = task % parts;
                    if (part < usedAxes.length
                            ? copy(range, usedAxes[part])
                            : (summaries == null && laneReaders.isEmpty())) {
                        continue;
                    }
                    if (!range.equals(listed)) {
                        rows.read(range.block().index(), work.words);
                        Words.toRows(work.words, work.rows);
                        System.arraycopy(work.rows, range.skipped(), work.rows, 0, range.rows());
                        listed = range;
                    }
                    if (part < usedAxes.length) {
                        readerOf(usedAxes[part]).read(range.block(), work.rows, range.rows(), work.codes);
                        decoded.put(usedAxes[part], range.offset(), work.codes, range.rows());
                    } else {
                        fillLanes(range, work);
                        if (summaries != null) {
                            fillMeasure(range, work);
                        }
                    }
                }
            });
        }

        private AxisReader readerOf(int axis) {
            return requireNonNull(readers.get(scan.axes().get(axis)));
        }

        /** Copies a whole block's groups if the column stores them as they are needed, and returns whether it did. */
        private boolean copy(BlockRange range, int axis) {
            return range.rows() == range.block().rows()
                    && decoded.isNarrow(axis)
                    && readerOf(axis).copy(range.block(), range.rows(), decoded.narrow(axis), range.offset());
        }

        private void fillLanes(BlockRange range, Workspace work) {
            for (int lane = 0; lane < laneReaders.size(); lane++) {
                laneReaders.get(lane).readAmounts(range.block(), work, range.rows(), work.amounts(0));
                System.arraycopy(work.amounts(0), 0, decoded.amounts[lane], range.offset(), range.rows());
            }
        }

        private void fillMeasure(BlockRange range, Workspace work) {
            StoredColumn column = columns.get(requireNonNull(scan.measure()))
                    .segment(range.block().segment());
            CodeKernel.fetch(
                    range.block().addressIn(column.codes()),
                    column.codes().width(),
                    work.rows,
                    range.rows(),
                    work.codes);
            decoded.putNumbers(
                    range.offset(), work.codes, range.rows(), column.dictionary(), requireNonNull(summaries));
        }

        private CellTable count(int index) {
            CellTable table = tables[index];
            if (table == null) {
                Grouping grouping = bundles.get(index).counted();
                table = CellTable.of(
                        grouping,
                        grouping.axes().stream().mapToInt(axis -> sizes[axis]).toArray(),
                        grouping.axes().stream()
                                .mapToInt(axis -> readerOf(axis).lowestGroup())
                                .toArray(),
                        (long) Math.min((double) rows.count(), scan.possibleCells(grouping.axes())),
                        summaries,
                        laneReaders.size());
                tables[index] = table;
            }
            table.count(decoded);
            return table;
        }

        private void deliver(int index, CellTable table, ObjIntConsumer<CellCursor> receiver) {
            tables[index] = null;
            PairBundler.Bundle bundle = bundles.get(index);
            for (int position : bundle.answered()) {
                List<Integer> dropped = new ArrayList<>(bundle.counted().axes());
                dropped.removeAll(groupings.get(position).axes());
                receiver.accept(
                        dropped.isEmpty() ? table.cells() : ((ArrayCellTable) table).cellsWithout(dropped.getFirst()),
                        position);
            }
        }
    }
}
