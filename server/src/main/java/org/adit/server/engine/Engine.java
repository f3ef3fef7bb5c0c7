package org.adit.server.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.TableInfo;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.wire.LanePrimitives;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cells.CellService;
import org.adit.server.engine.histogram.HistogramService;
import org.adit.server.engine.histogram.ValueService;
import org.adit.server.engine.leaf.LeafService;
import org.adit.server.engine.rows.CoverEvaluator;
import org.adit.server.engine.rows.RowReader;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.engine.rows.RowSource;
import org.adit.server.engine.select.CoverCounter;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.select.TypeCheck;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.Placement;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.engine.totals.MomentScan;
import org.adit.server.engine.totals.Moments;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * {@link Primitives} over one version of a mapped table. It is cheap to make, because what it computes
 * is kept in its {@link EngineCache}. One thread calls at a time, and the table must stay open meanwhile.
 */
public final class Engine implements Snapshot, LanePrimitives, RowSource, CoverEvaluator {
    private final Table table;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Workers workers;
    private final Columns columns;
    private final List<Block> blocks;
    private final TypeCheck typeCheck;
    private final EngineCache cache;
    private final CoverStore covers;
    private final CoverCounter counter;
    private final HistogramService histograms;
    private final ValueService values;
    private final CellService cells;
    private final LeafService leaves;

    /** An engine that shares nothing with any other. */
    public Engine(Table table, Workers workers, MemoryBudget budget) {
        this(table, workers, budget, EngineCache.forOneCommand(budget));
    }

    public Engine(Table table, Workers workers, MemoryBudget budget, EngineCache cache) {
        this(table, table.derived(Columns.class, whole -> new Columns(whole, Map.of())), 0, workers, budget, cache);
    }

    /**
     * An engine on one part of a larger table. Its answers add up with those of the other parts, unless a lane shuffles
     * its rows.
     */
    public Engine(Table part, Placement place, Workers workers, MemoryBudget budget, EngineCache cache) {
        this(
                part,
                part.derived(Columns.class, table -> new Columns(table, place.bins())),
                place.firstRow(),
                workers,
                budget,
                cache);
    }

    private Engine(
            Table table, Columns columns, long firstRow, Workers workers, MemoryBudget budget, EngineCache cache) {
        this.table = table;
        this.workers = workers;
        this.columns = columns;
        this.typeCheck = table.derived(TypeCheck.class, whole -> new TypeCheck(whole.info()));
        this.blocks = Block.allOf(table, firstRow);
        long bytes = budget.heapBytes();
        String version = table.info().version();
        this.cache = cache;
        this.covers = new CoverStore(columns, blocks, workers, version, cache.covers(), bytes * 6 / 10);
        this.counter = new CoverCounter(covers, blocks, workers);
        this.histograms = new HistogramService(columns, covers, blocks, workers, version, cache, bytes * 2 / 10);
        this.values = new ValueService(columns, covers, blocks, workers, bytes * 2 / 10);
        // Cells and leaves get the whole budget, because a miner that uses them keeps few covers and histograms.
        this.cells = new CellService(columns, covers, blocks, workers, bytes);
        this.leaves = new LeafService(columns, covers, blocks, workers, bytes);
    }

    /** Returns this thread's scratch arrays to the shared pool. Call it when the thread may be idle for long. */
    public static void releaseThread() {
        Workspace.release();
    }

    @Override
    public TableInfo table() {
        return table.info();
    }

    @Override
    public List<Bins> bins(List<String> names) {
        workers.forEach(names.size(), i -> columns.get(names.get(i)));
        return names.stream().map(name -> columns.get(name).bins()).toList();
    }

    @Override
    public long[] count(List<Cover> wanted) {
        return Batches.of(typeCheck.of(wanted), covers.batchSize()).stream()
                .flatMap(batch -> covers.evaluate(batch).stream())
                .mapToLong(cover -> cover.rows().count())
                .toArray();
    }

    /** Lanes that count rows need only bitmaps, and no column. */
    @Override
    public List<long[]> laneTotals(List<Cover> wanted, Lanes lanes) {
        if (!lanes.added().stream().allMatch(Lane::isCount)) {
            return LanePrimitives.super.laneTotals(wanted, lanes);
        }
        List<RowSet> counted =
                lanes.added().stream().map(lane -> rowsOf(lane.rows())).toList();
        List<long[]> totals = new ArrayList<>();
        Batches.of(typeCheck.of(wanted), covers.batchSize())
                .forEach(batch -> totals.addAll(counter.countWithin(batch, counted)));
        return totals;
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        return histograms.answer(
                requests.stream()
                        .map(request -> new HistogramRequest(typeCheck.of(request.cover()), request.columns()))
                        .toList(),
                typeCheck.of(lanes));
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        values.answer(
                requests.stream()
                        .map(request -> new BinRequest(typeCheck.of(request.cover()), request.column(), request.bin()))
                        .toList(),
                typeCheck.of(lanes),
                receiver);
    }

    @Override
    public List<Totals> totals(List<Cover> wanted, String column) {
        return moments(wanted, column).stream().map(Moments::toTotals).toList();
    }

    public List<Moments> moments(List<Cover> wanted, String column) {
        TableColumn numbers = columns.getNumeric(column);
        return wanted.stream()
                .map(cover -> MomentScan.total(column, numbers, rowsOf(cover), blocks, workers))
                .toList();
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        cells.answer(typeCheck.of(scan), groupings, typeCheck.of(lanes), receiver);
    }

    @Override
    public List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> wanted, List<String> names, Lanes lanes) {
        return leaves.histograms(typeCheck.of(partition), wanted, names, 1, typeCheck.of(lanes));
    }

    @Override
    public List<LeafHistograms> leafSlices(Partition partition, List<Integer> wanted, List<String> names, Lanes lanes) {
        return leaves.histograms(typeCheck.of(partition), wanted, names, Bins.SLICES, typeCheck.of(lanes));
    }

    @Override
    public void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        leaves.values(typeCheck.of(partition), requests, typeCheck.of(lanes), receiver);
    }

    @Override
    public Iterable<Integer> leaves(Partition partition) {
        return leaves.leaves(typeCheck.of(partition));
    }

    @Override
    public Work work() {
        return new Work(
                histograms.rowsScanned() + values.rowsScanned() + cells.rowsScanned() + leaves.rowsScanned(),
                covers.reused(),
                histograms.reused());
    }

    /**
     * Closes the table, for a caller that does not close it itself. The engine holds nothing else that needs closing.
     */
    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            table.close();
        }
    }

    /** See {@link EngineCache#figure}. */
    public double figure(Record key, DoubleSupplier computation) {
        return cache.figure(table.info().version(), key, computation);
    }

    /** The rows of a cover as bytes, which {@link #restore} takes back. */
    public byte[] save(Cover cover) {
        return rowsOf(cover).encode();
    }

    /**
     * Caches a cover from the bytes that {@link #save} gave for this version of the table, so that it is not evaluated
     * again.
     */
    public void restore(Cover cover, byte[] saved) {
        if (covers.find(cover) == null) {
            covers.keep(new CoverStore.Evaluated(cover, RowSet.decode(saved, blocks), Cover.ALL));
        }
    }

    @Override
    public Iterable<List<@Nullable Object>> read(Cover cover, List<String> names, long skipped) {
        return RowReader.read(rowsOf(cover), names.stream().map(columns::get).toList(), blocks, skipped);
    }

    @Override
    public Iterable<List<@Nullable Object>> memberships(Cover cover, List<Cover> others) {
        return RowReader.memberships(
                rowsOf(cover), others.stream().map(this::rowsOf).toList(), blocks);
    }

    @Override
    public RowSelection allRows() {
        return RowSelection.allOf(table);
    }

    @Override
    public RoaringBitmap rowsIn(int segment, Cover cover) {
        RowSet rows = rowsOf(cover);
        RoaringBitmap bitmap = new RoaringBitmap();
        Workspace workspace = Workspace.ofThisThread();
        for (int block = 0; block < blocks.size(); block++) {
            if (blocks.get(block).segment() == segment && rows.count(block) > 0) {
                rows.read(block, workspace.words);
                bitmap.append((char) blocks.get(block).number(), Words.toContainer(workspace.words, workspace.rows));
            }
        }
        return bitmap;
    }

    private RowSet rowsOf(Cover cover) {
        return covers.rowsOf(typeCheck.of(cover));
    }
}
