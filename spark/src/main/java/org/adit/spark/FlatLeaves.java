package org.adit.spark;

import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.adit.protocol.primitives.LeafHistograms;

/**
 * The histograms of some leaves as two arrays, which are cheap to send and to add up. A leaf's cells are its totals by
 * class and then its columns. The counts hold those once for each leaf, and the sums once for each leaf and added lane.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record FlatLeaves(int[] counts, long[] sums) {
    static FlatLeaves of(List<LeafHistograms> leaves, int cells, int addedLanes) {
        IntBuffer counts = IntBuffer.allocate(Math.multiplyExact(leaves.size(), cells));
        LongBuffer sums = LongBuffer.allocate(Math.multiplyExact(counts.capacity(), addedLanes));
        for (LeafHistograms leaf : leaves) {
            forEachCell(leaf, 0, count -> counts.put((int) count));
            for (int lane = 1; lane <= addedLanes; lane++) {
                forEachCell(leaf, lane, sums::put);
            }
        }
        return new FlatLeaves(counts.array(), sums.array());
    }

    private static void forEachCell(LeafHistograms leaf, int lane, LongConsumer receiver) {
        for (int label = 0; label < leaf.classes(); label++) {
            receiver.accept(leaf.totalAmount(lane, label));
        }
        for (int column = 0; column < leaf.columns(); column++) {
            for (int bin = 0; bin < leaf.bins(column); bin++) {
                for (int label = 0; label < leaf.classes(); label++) {
                    receiver.accept(leaf.amount(lane, column, bin, label));
                }
            }
        }
    }

    /** Adds the other's figures to these arrays. */
    FlatLeaves add(FlatLeaves other) {
        FlatCounts.addCounts(counts, other.counts);
        FlatCounts.add(sums, other.sums);
        return this;
    }

    /** The sizes are the cells of each column. */
    List<LeafHistograms> toHistograms(int leaves, int classes, List<Integer> sizes, int addedLanes) {
        IntBuffer countsLeft = IntBuffer.wrap(counts);
        LongBuffer sumsLeft = LongBuffer.wrap(sums);
        List<LeafHistograms> histograms = new ArrayList<>();
        for (int leaf = 0; leaf < leaves; leaf++) {
            int[] totals = new int[classes];
            int[][] columns = sizes.stream().map(int[]::new).toArray(int[][]::new);
            countsLeft.get(totals);
            Stream.of(columns).forEach(countsLeft::get);
            long[][] addedTotals = new long[addedLanes][classes];
            long[][][] addedColumns = new long[addedLanes][][];
            for (int lane = 0; lane < addedLanes; lane++) {
                addedColumns[lane] = sizes.stream().map(long[]::new).toArray(long[][]::new);
                sumsLeft.get(addedTotals[lane]);
                Stream.of(addedColumns[lane]).forEach(sumsLeft::get);
            }
            histograms.add(new LeafHistograms(totals, columns, addedTotals, addedColumns));
        }
        return histograms;
    }
}
