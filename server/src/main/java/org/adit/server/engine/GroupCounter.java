package org.adit.server.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.GatherKernel;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.Signatures;
import org.adit.server.kernel.Words;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;
import org.agrona.collections.IntArrayList;

/**
 * One thread's counts for one {@link SideGroup} in one segment, by signature and by the segment's own bins. Bit 0 of a
 * signature is the class and bit {@code j + 1} is side {@code j}.
 */
final class GroupCounter {
    private final SideGroup group;
    private final Weights weights;
    private final int segment;
    private final int sides;
    private final Workspace workspace = Workspace.ofThisThread();
    /** The class, and then each side. */
    private final long[][] sets;

    private final StoredColumn[] columns;
    private final int[][] counts;
    private final long[][] sums;
    private final boolean[] scanned;

    GroupCounter(SideGroup group, Weights weights, int segment) {
        this.group = group;
        this.weights = weights;
        this.segment = segment;
        this.sides = group.sides().size();
        this.sets = Arrays.copyOf(workspace.sets, sides + 1);
        this.columns = new StoredColumn[group.columns().size()];
        this.counts = new int[columns.length][];
        this.sums = new long[columns.length][];
        this.scanned = new boolean[columns.length];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = group.columns().get(i).segment(segment);
            counts[i] = new int[group.signatures() * columns[i].layout().size()];
            sums[i] = new long[weights.sumsNumbers() ? counts[i].length : 0];
        }
    }

    /** Counts one block, and returns the number of its rows that are in any side. */
    int count(int index, Block block) {
        long[] covered = workspace.covered;
        Words.clear(covered);
        for (int side = 0; side < sides; side++) {
            group.sides().get(side).read(index, sets[side + 1], workspace.words);
            Words.or(covered, sets[side + 1], covered);
        }
        int count = Words.count(covered);
        if (count == 0) {
            return 0;
        }
        weights.readMembers(index, sets[0]);
        int masks = sides * (weights.splitsByClass() ? 2 : 1);
        int scans = 0;
        for (int i = 0; i < columns.length; i++) {
            scanned[i] = !KernelChoice.prefersPopcount(columns[i], block, count, masks);
            scans += scanned[i] ? 1 : 0;
        }
        if (scans < columns.length) {
            popcount(block);
        }
        if (!weights.sumsNumbers() && scans > 0 && KernelChoice.prefersDenseScan(block, count)) {
            scanDensely(block);
        } else if (weights.sumsNumbers() || scans > 0) {
            gather(block, Words.toRows(covered, workspace.rows));
        }
        return count;
    }

    /** Counts each side as if it overlapped no other, which comes to the same when the signatures are added up. */
    private void popcount(Block block) {
        List<long[]> masks = new ArrayList<>();
        IntArrayList signatures = new IntArrayList();
        for (int side = 0; side < sides; side++) {
            for (int member = 0; member <= (weights.splitsByClass() ? 1 : 0); member++) {
                long[] mask = workspace.masks[masks.size()];
                if (member == 1) {
                    Words.and(sets[side + 1], sets[0], mask);
                } else {
                    Words.andNot(sets[side + 1], sets[0], mask);
                }
                masks.add(mask);
                signatures.addInt(2 << side | member);
            }
        }
        int[] totals = new int[masks.size()];
        Arrays.setAll(totals, mask -> Words.count(masks.get(mask)));
        for (int i = 0; i < columns.length; i++) {
            if (!scanned[i]) {
                popcount(columns[i].tidBitmaps(), block, signatures, totals, counts[i]);
            }
        }
    }

    private void popcount(List<TidBitmap> values, Block block, IntArrayList signatures, int[] totals, int[] table) {
        int skipped = KernelChoice.dearestValue(values, block);
        for (int mask = 0; mask < totals.length; mask++) {
            table[signatures.getInt(mask) * values.size() + skipped] += totals[mask];
        }
        for (int code = 0; code < values.size(); code++) {
            if (code == skipped || values.get(code).rows(block.number()) == 0) {
                continue;
            }
            values.get(code).read(block.number(), workspace.words, workspace.rows);
            for (int mask = 0; mask < totals.length; mask++) {
                int count = totals[mask] == 0 ? 0 : PopcountKernel.count(workspace.words, workspace.masks[mask]);
                table[signatures.getInt(mask) * values.size() + code] += count;
                table[signatures.getInt(mask) * values.size() + skipped] -= count;
            }
        }
    }

    private void scanDensely(Block block) {
        Signatures.ofBlock(sets, block.rows(), workspace.signatures);
        for (int i = 0; i < columns.length; i++) {
            if (scanned[i]) {
                DenseKernel.count(
                        block.addressIn(columns[i].bins()),
                        columns[i].layout().size(),
                        workspace.signatures,
                        block.rows(),
                        counts[i]);
            }
        }
    }

    private void gather(Block block, int count) {
        Signatures.ofRows(sets, block.rows(), workspace.rows, count, workspace.signatures);
        if (weights.sumsNumbers()) {
            weights.weighNumbers(block, workspace.rows, count, workspace.codes, workspace.weights);
        }
        for (int i = 0; i < columns.length; i++) {
            int bins = columns[i].layout().size();
            if (scanned[i]) {
                GatherKernel.count(
                        block.addressIn(columns[i].bins()),
                        bins,
                        workspace.rows,
                        workspace.signatures,
                        count,
                        counts[i]);
            }
            if (weights.sumsNumbers()) {
                GatherKernel.sum(
                        block.addressIn(columns[i].bins()),
                        bins,
                        workspace.rows,
                        workspace.signatures,
                        workspace.weights,
                        count,
                        sums[i]);
            }
        }
    }

    /** Hands each side's histograms to its job. */
    void finish() {
        for (int i = 0; i < columns.length; i++) {
            int bins = columns[i].layout().size();
            // The last side is the upper half of the table. Folding that onto the lower half then removes its bit.
            for (int side = sides - 1; side >= 0; side--) {
                int half = (2 << side) * bins;
                long[] sideCounts = new long[bins];
                long[] sideSums = new long[bins];
                for (int start = 0; start < half; start += bins) {
                    boolean members = (start / bins & 1) == 1;
                    for (int bin = 0; bin < bins; bin++) {
                        int count = counts[i][half + start + bin];
                        counts[i][start + bin] += count;
                        sideCounts[bin] += count;
                        sideSums[bin] += members ? count : 0;
                    }
                    for (int bin = 0; weights.sumsNumbers() && bin < bins; bin++) {
                        sums[i][start + bin] += sums[i][half + start + bin];
                        sideSums[bin] += sums[i][half + start + bin];
                    }
                }
                Side counted = group.sides().get(side);
                counted.job().add(group.columns().get(i), segment, counted.sign(), new Histogram(sideCounts, sideSums));
            }
        }
    }
}
