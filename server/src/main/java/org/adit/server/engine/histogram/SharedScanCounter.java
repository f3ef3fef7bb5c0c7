package org.adit.server.engine.histogram;

import java.util.Arrays;
import java.util.List;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.engine.lanes.Weights;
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
 * One thread's counts for one {@link SharedScan} in one segment, by signature and by the segment's own bins. Bit 0 of a
 * signature is the class and bit {@code j + 1} is side {@code j}.
 */
final class SharedScanCounter {
    private final SharedScan group;
    private final Weights weights;
    private final int segment;
    private final int sides;
    private final Workspace workspace = Workspace.ofThisThread();
    /** The class, and then each side. */
    private final long[][] sets;

    private final List<StoredColumn> columns;
    private final CountTable table;
    private final ColumnBatch batch;
    private final boolean[] byPopcount;
    /** The rows in each of the workspace's masks: side by side, those outside the class and then those in it. */
    private final int[] maskRows;

    SharedScanCounter(SharedScan group, Weights weights, int segment) {
        this.group = group;
        this.weights = weights;
        this.segment = segment;
        this.sides = group.sides().size();
        this.sets = Arrays.copyOf(workspace.sets, sides + 1);
        this.columns =
                group.columns().stream().map(column -> column.segment(segment)).toList();
        this.table = new CountTable(
                sets.length,
                columns.stream().mapToInt(column -> column.layout().size()).toArray(),
                weights.sumsNumbers());
        this.batch = new ColumnBatch(columns.size());
        this.byPopcount = new boolean[columns.size()];
        this.maskRows = new int[2 * sides];
    }

    /** Counts one block, and returns the number of its rows that are in any side. */
    int count(int index, Block block) {
        int count = readSides(index);
        if (count == 0) {
            return 0;
        }
        weights.readMembers(index, sets[0]);
        int masks = sides * (weights.splitsByClass() ? 2 : 1);
        boolean masked = false;
        batch.clear();
        KernelChoice.choose(columns, block, count, masks, byPopcount);
        for (int column = 0; column < columns.size(); column++) {
            if (byPopcount[column]) {
                if (!masked) {
                    splitSidesByClass();
                    masked = true;
                }
                popcount(column, block);
            } else {
                batch.add(column, block.addressIn(columns.get(column).bins()));
            }
        }
        if (weights.sumsNumbers()) {
            gather(block, count);
            sumNumbers(block, count);
        } else if (!batch.isEmpty() && KernelChoice.prefersDenseScan(block, count)) {
            Signatures.ofBlock(sets, block.rows(), workspace.signatures);
            DenseKernel.count(batch, workspace.signatures, block.rows(), table);
        } else if (!batch.isEmpty()) {
            gather(block, count);
        }
        return count;
    }

    private int readSides(int index) {
        Words.clear(workspace.covered);
        for (int side = 0; side < sides; side++) {
            group.sides().get(side).read(index, sets[side + 1], workspace.words);
            Words.or(workspace.covered, sets[side + 1], workspace.covered);
        }
        return Words.count(workspace.covered);
    }

    private void splitSidesByClass() {
        for (int side = 0; side < sides; side++) {
            Words.andNot(sets[side + 1], sets[0], workspace.masks[2 * side]);
            Words.and(sets[side + 1], sets[0], workspace.masks[2 * side + 1]);
        }
        Arrays.setAll(maskRows, mask -> Words.count(workspace.masks[mask]));
    }

    /** Counts each side as if it overlapped no other, which comes to the same once the signatures are added up. */
    private void popcount(int column, Block block) {
        List<TidBitmap> values = columns.get(column).tidBitmaps();
        int skipped = KernelChoice.dearestValue(values, block);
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

    private static int signatureOf(int mask) {
        return (2 << (mask / 2)) | (mask % 2);
    }

    private void gather(Block block, int count) {
        Words.toRows(workspace.covered, workspace.rows);
        Signatures.ofRows(sets, block.rows(), workspace.rows, count, workspace.signatures);
        GatherKernel.count(batch, workspace.rows, workspace.signatures, count, table);
    }

    /** Uses the rows and signatures that {@link #gather} left. */
    private void sumNumbers(Block block, int count) {
        batch.clear();
        for (int column = 0; column < columns.size(); column++) {
            batch.add(column, block.addressIn(columns.get(column).bins()));
        }
        weights.weighNumbers(block, workspace.rows, count, workspace.codes, workspace.weights);
        GatherKernel.sum(batch, workspace.rows, workspace.signatures, workspace.weights, count, table);
    }

    /** Hands each side's histograms to its job. */
    void finish() {
        CountTable.BySet totals = table.bySet();
        for (int side = 0; side < sides; side++) {
            for (int column = 0; column < columns.size(); column++) {
                long[] counts = new long[columns.get(column).layout().size()];
                long[] sums = new long[counts.length];
                for (int bin = 0; bin < counts.length; bin++) {
                    long members = totals.count(side + 1, true, column, bin);
                    counts[bin] = totals.count(side + 1, false, column, bin) + members;
                    sums[bin] = totals.sum(side + 1, false, column, bin) + members;
                }
                RowDelta counted = group.sides().get(side);
                counted.job().add(group.columns().get(column), segment, counted.sign(), new Histogram(counts, sums));
            }
        }
    }
}
