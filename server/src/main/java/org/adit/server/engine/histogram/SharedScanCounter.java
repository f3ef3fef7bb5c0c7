package org.adit.server.engine.histogram;

import java.util.Arrays;
import java.util.List;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.ColumnBatch;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.GatherKernel;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.Signatures;
import org.adit.server.kernel.Words;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;

/**
 * Runs one {@link SharedScan} on the blocks of one segment. Each thread has a counter of its own, and so needs no lock
 * until it hands its totals over.
 *
 * <p>For each block it reads every delta, and every lane that counts rows, as a bitmap. Those bitmaps give each row its
 * {@link Signatures signature}: the low bits are the lanes' conditions, and the bits above them are the deltas. One
 * increment by signature and bin then counts the row for all of them. {@link KernelChoice} picks the way to do that:
 *
 * <ul>
 *   <li>A column with few values is counted by popcount. Each value's tid bitmap is intersected with each delta's rows,
 *       and the column itself is not read.
 *   <li>If the deltas hold most of the block, the other columns are scanned whole.
 *   <li>Otherwise the deltas' rows are listed, and only their bins are gathered.
 * </ul>
 *
 * Lanes of numbers always gather, and go to tables of sums with the same layout. All counts are by the segment's own
 * bins; {@link HistogramJob} maps them to those of the table.
 */
final class SharedScanCounter {
    private final SharedScan scan;
    private final LaneLayout layout;
    private final List<LaneReader> readers;
    private final int segment;
    private final int conditions;
    private final int deltas;
    private final Workspace workspace = Workspace.ofThisThread();

    /** The block's rows in each condition, and then in each delta. */
    private final long[][] sets;

    private final List<StoredColumn> columns;
    private final CountTable table;
    private final ColumnBatch batch;
    private final boolean[] byPopcount;

    /** For popcounts, each delta is split into a mask for each pattern of conditions. These are the masks' sizes. */
    private final int[] maskRows;

    SharedScanCounter(SharedScan scan, LaneLayout layout, List<LaneReader> readers, int segment) {
        this.scan = scan;
        this.layout = layout;
        this.readers = readers;
        this.segment = segment;
        this.conditions = layout.conditions().size();
        this.deltas = scan.deltas().size();
        this.sets = Arrays.copyOf(workspace.sets, conditions + deltas);
        this.columns =
                scan.columns().stream().map(column -> column.segment(segment)).toList();
        this.table = new CountTable(
                conditions,
                deltas,
                columns.stream().mapToInt(column -> column.layout().size()).toArray(),
                layout.summed().size());
        this.batch = new ColumnBatch(columns.size());
        this.byPopcount = new boolean[columns.size()];
        this.maskRows = new int[deltas << conditions];
    }

    /** Counts one block, and returns the number of its rows that are in any delta. */
    int count(Block block) {
        int count = readDeltas(block);
        if (count == 0) {
            return 0;
        }
        for (int bit = 0; bit < conditions; bit++) {
            readers.get(layout.conditions().get(bit) - 1).readRows(block, sets[bit]);
        }
        countByPopcount(block, count);
        if (!layout.summed().isEmpty()) {
            gather(block, count);
            sumLanes(block, count);
        } else if (!batch.isEmpty() && KernelChoice.prefersDenseScan(block, count)) {
            Signatures.ofBlock(sets, block.rows(), workspace.signatures);
            DenseKernel.count(batch, workspace.signatures, block.rows(), table);
        } else if (!batch.isEmpty()) {
            gather(block, count);
        }
        return count;
    }

    private int readDeltas(Block block) {
        Words.clear(workspace.covered);
        for (int delta = 0; delta < deltas; delta++) {
            scan.deltas().get(delta).read(block.index(), sets[conditions + delta], workspace.words);
            Words.or(workspace.covered, sets[conditions + delta], workspace.covered);
        }
        return Words.count(workspace.covered);
    }

    /** Counts the columns for which that is cheapest, and leaves the others in the batch. */
    private void countByPopcount(Block block, int count) {
        if (maskRows.length <= workspace.masks.length) {
            KernelChoice.choose(columns, block, count, maskRows.length, byPopcount);
        }
        boolean hasMasks = false;
        batch.clear();
        for (int column = 0; column < columns.size(); column++) {
            if (!byPopcount[column]) {
                batch.add(column, block.addressIn(columns.get(column).bins()));
                continue;
            }
            if (!hasMasks) {
                makeMasks();
                hasMasks = true;
            }
            popcount(column, block);
        }
    }

    private void makeMasks() {
        for (int mask = 0; mask < maskRows.length; mask++) {
            long[] rows = sets[conditions + (mask >>> conditions)];
            long[] target = workspace.masks[mask];
            if (conditions == 0) {
                Words.copy(rows, target);
            }
            for (int bit = 0; bit < conditions; bit++, rows = target) {
                if ((mask & (1 << bit)) != 0) {
                    Words.and(rows, sets[bit], target);
                } else {
                    Words.andNot(rows, sets[bit], target);
                }
            }
            maskRows[mask] = Words.count(target);
        }
    }

    /**
     * Counts each delta as if it overlapped no other, which comes to the same once the signatures are added up. The value
     * that costs most to read is not counted: it gets the rows that the others leave.
     */
    private void popcount(int column, Block block) {
        List<TidBitmap> values = columns.get(column).tidBitmaps();
        int skipped = KernelChoice.costliestValue(values, block);
        for (int mask = 0; mask < maskRows.length; mask++) {
            table.addCount(signatureOf(mask), column, skipped, maskRows[mask]);
        }
        for (int code = 0; code < values.size(); code++) {
            if (code == skipped || values.get(code).rows(block.number()) == 0) {
                continue;
            }
            values.get(code).read(block.number(), workspace.words, workspace.rows);
            for (int mask = 0; mask < maskRows.length; mask++) {
                int count = maskRows[mask] == 0 ? 0 : PopcountKernel.count(workspace.words, workspace.masks[mask]);
                table.addCount(signatureOf(mask), column, code, count);
                table.addCount(signatureOf(mask), column, skipped, -count);
            }
        }
    }

    private int signatureOf(int mask) {
        return (1 << (conditions + (mask >>> conditions))) | (mask & ((1 << conditions) - 1));
    }

    private void gather(Block block, int count) {
        Words.toRows(workspace.covered, workspace.rows);
        Signatures.ofRows(sets, block.rows(), workspace.rows, count, workspace.signatures);
        GatherKernel.count(batch, workspace.rows, workspace.signatures, count, table);
    }

    /** Uses the rows and signatures that {@link #gather} left in the workspace. */
    private void sumLanes(Block block, int count) {
        batch.clear();
        for (int column = 0; column < columns.size(); column++) {
            batch.add(column, block.addressIn(columns.get(column).bins()));
        }
        long[] amounts = workspace.amounts(0);
        for (int sum = 0; sum < layout.summed().size(); sum++) {
            readers.get(layout.summed().get(sum) - 1).readAmounts(block, workspace, count, amounts);
            GatherKernel.sum(batch, workspace.rows, workspace.signatures, amounts, count, table, sum);
        }
    }

    /** Hands each delta's histograms to its job. */
    void finish() {
        CountTable.ByCover totals = table.byCover();
        for (int delta = 0; delta < deltas; delta++) {
            RowDelta counted = scan.deltas().get(delta);
            for (int column = 0; column < columns.size(); column++) {
                counted.job()
                        .add(scan.columns().get(column), segment, counted.sign(), histogramOf(totals, delta, column));
            }
        }
    }

    private Histogram histogramOf(CountTable.ByCover totals, int delta, int column) {
        int bins = columns.get(column).layout().size();
        long[][] lanes = new long[layout.lanes()][];
        lanes[0] = totals.counts(delta, 0, column, bins);
        for (int bit = 0; bit < conditions; bit++) {
            lanes[layout.conditions().get(bit)] = totals.counts(delta, 1 << bit, column, bins);
        }
        for (int sum = 0; sum < layout.summed().size(); sum++) {
            lanes[layout.summed().get(sum)] = totals.sums(delta, sum, column, bins);
        }
        return new Histogram(lanes);
    }
}
