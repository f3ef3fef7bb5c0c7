package org.adit.server.engine.histogram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.ColumnBatch;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.GatherKernel;
import org.adit.server.kernel.PackedSumKernel;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.Signatures;
import org.adit.server.kernel.SumKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;
import org.jspecify.annotations.Nullable;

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
 * Lanes of numbers always gather, and go to tables of sums with the same layout. Narrow columns may be counted together, as a {@link ColumnPack}. All counts are by the segment's own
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

    private final PackedBlock packed;

    /** For each pack, its column if it has only one. */
    private final List<@Nullable StoredColumn> columns = new ArrayList<>();

    private final CountTable table;
    private final ColumnBatch batch;
    private final boolean[] byPopcount;

    /** For popcounts, each delta is split into a mask for each pattern of conditions. These are the masks' sizes. */
    private final int[] maskRows;

    private boolean hasCounted;

    SharedScanCounter(SharedScan scan, LaneLayout layout, List<LaneReader> readers, int segment, PackedBlock packed) {
        this.packed = packed;
        this.scan = scan;
        this.layout = layout;
        this.readers = readers;
        this.segment = segment;
        this.conditions = layout.conditions();
        this.deltas = scan.deltas().size();
        this.sets = Arrays.copyOf(workspace.sets, conditions + deltas);
        scan.packs()
                .forEach(pack -> columns.add(
                        pack.isCombined() ? null : pack.members().getFirst().segment(segment)));
        this.table = new CountTable(
                conditions,
                deltas,
                scan.packs().stream().mapToInt(ColumnPack::size).toArray(),
                layout.sums());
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
        hasCounted = true;
        for (int bit = 0; bit < conditions; bit++) {
            readers.get(bit).readRows(block, sets[bit]);
        }
        countByPopcount(block, count);
        if (layout.sums() > 0) {
            list(block, count);
            sumLanes(block, count);
        } else if (!batch.isEmpty() && KernelChoice.prefersDenseScan(block, count)) {
            Signatures.ofBlock(sets, block.rows(), workspace.signatures);
            DenseKernel.count(batch, workspace.signatures, block.rows(), table);
        } else if (!batch.isEmpty()) {
            list(block, count);
            GatherKernel.count(batch, workspace.listed, table);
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
        if (layout.sums() == 0 && maskRows.length <= workspace.masks.length) {
            KernelChoice.choose(columns, block, count, maskRows.length, byPopcount);
        }
        boolean hasMasks = false;
        batch.clear();
        for (int column = 0; column < columns.size(); column++) {
            if (!byPopcount[column]) {
                batch.add(column, packed.addressOf(scan.packs().get(column), block));
                continue;
            }
            if (!hasMasks) {
                makeMasks();
                hasMasks = true;
            }
            popcount(column, block);
        }
        batch.completeLastQuartet(columns.size());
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
        List<TidBitmap> values = requireNonNull(columns.get(column)).tidBitmaps();
        int skipped = KernelChoice.costliestValue(values, block);
        for (int mask = 0; mask < maskRows.length; mask++) {
            table.addCount(signatureOf(mask), column, skipped, maskRows[mask]);
        }
        for (int code = 0; code < values.size(); code++) {
            if (code == skipped || values.get(code).rows(block.number()) == 0) {
                continue;
            }
            workspace.read(values.get(code), block, workspace.words);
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

    private void list(Block block, int count) {
        Words.toRows(workspace.covered, count, workspace.rows);
        Signatures.ofRows(sets, block.rows(), workspace.rows, count, workspace.signatures);
        workspace.listed.set(workspace.rows, workspace.signatures, count, table);
    }

    /** Uses the rows and signatures that {@link #list} left in the workspace. */
    private void sumLanes(Block block, int count) {
        long[][] amounts = new long[1 + layout.sums()][];
        Arrays.setAll(amounts, workspace::amounts);
        for (int sum = 0; sum < layout.sums(); sum++) {
            readers.get(conditions + sum).readAmounts(block, workspace, count, amounts[1 + sum]);
        }
        if (layout.sums() == 1 && PackedSumKernel.fits(amounts[1], count)) {
            PackedSumKernel.add(batch, workspace.listed, amounts[1], table);
        } else {
            Arrays.fill(amounts[0], 0, count, 1);
            SumKernel.add(batch, workspace.listed, amounts, table);
        }
    }

    /** Hands each delta's histograms to its job. */
    void finish() {
        if (!hasCounted) {
            return;
        }
        CountTable.ByCover totals = table.byCover();
        for (int delta = 0; delta < deltas; delta++) {
            RowDelta counted = scan.deltas().get(delta);
            for (int column = 0; column < columns.size(); column++) {
                ColumnPack pack = scan.packs().get(column);
                List<long[]> lanes = lanesOf(totals, delta, column);
                for (int member = 0; member < pack.members().size(); member++) {
                    long[][] margins = new long[lanes.size()][];
                    for (int lane = 0; lane < margins.length; lane++) {
                        margins[lane] = pack.margin(lanes.get(lane), member);
                    }
                    counted.job().add(pack.members().get(member), segment, counted.sign(), margins);
                }
            }
        }
    }

    private List<long[]> lanesOf(CountTable.ByCover totals, int delta, int column) {
        int cells = scan.packs().get(column).size();
        List<long[]> lanes = new ArrayList<>();
        for (LaneLayout.Part part : layout.parts()) {
            lanes.add(
                    part.sum() == LaneLayout.COUNTED
                            ? totals.counts(delta, part.required(), column, cells)
                            : totals.sums(delta, part.required(), part.sum(), column, cells));
        }
        return lanes;
    }
}
