package org.adit.server.engine.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;

/**
 * Saves increments when many pairs of axes are wanted, by counting triples instead.
 *
 * <p>If (a, b), (a, c) and (b, c) are all wanted, counting (a, b, c) takes one increment a row instead of three.
 * Summing the triple's small table over each axis in turn then gives the three pairs.
 *
 * <p>The choice is greedy. For each pair that is still left, it takes the first axis that forms two more wanted pairs
 * with it, or else one more, and that keeps the table small. A pair without such an axis is counted alone.
 */
final class PairBundler {
    /** Beyond this a table leaves the nearest caches, and an increment costs as much as three. */
    private static final int MAX_CELLS = 1 << 15;

    private static final int MIN_ROWS_PER_CELL = 8;

    private final CellScan scan;

    /** A triple gives only the counts of its pairs, and no summary or lane. */
    private final boolean onlyCounts;

    private final Map<List<Integer>, Integer> unbundledPairs = new HashMap<>();
    /** For each axis, the axes with which it forms a pair that is not bundled yet. */
    private final BitSet[] partners;

    private final Map<Integer, BitSet> axesUpTo = new HashMap<>();

    /** A grouping to count, and the positions of the wanted ones that it answers: itself alone, or several pairs. */
    record Bundle(Grouping counted, List<Integer> answered) {}

    private PairBundler(CellScan scan, Lanes lanes) {
        this.onlyCounts = scan.measure() == null && lanes.added().isEmpty();
        this.scan = scan;
        this.partners = Stream.generate(BitSet::new).limit(scan.axes().size()).toArray(BitSet[]::new);
    }

    /** Answers each wanted grouping once, with at most {@code bytes} for the tables of triples. */
    static List<Bundle> of(CellScan scan, List<Grouping> wanted, Lanes lanes, long rows, long bytes) {
        PairBundler bundler = new PairBundler(scan, lanes);
        List<Bundle> bundles = new ArrayList<>();
        List<List<Integer>> pairs = new ArrayList<>();
        for (int i = 0; i < wanted.size(); i++) {
            if (bundler.addIfBundlable(wanted.get(i), i)) {
                pairs.add(wanted.get(i).axes());
            } else {
                bundles.add(new Bundle(wanted.get(i), List.of(i)));
            }
        }
        long maxCells =
                Math.min(Math.min(MAX_CELLS, rows / MIN_ROWS_PER_CELL), bytes / Integer.BYTES / (pairs.size() / 2 + 1));
        for (List<Integer> pair : pairs) {
            if (bundler.unbundledPairs.containsKey(pair)) {
                bundles.add(bundler.bundleWith(pair, maxCells));
            }
        }
        return bundles;
    }

    private boolean addIfBundlable(Grouping grouping, int position) {
        List<Integer> axes = grouping.axes();
        if (!onlyCounts
                || grouping.method() != Grouping.Method.ARRAY
                || axes.size() != 2
                || axes.get(0) >= axes.get(1)
                || unbundledPairs.putIfAbsent(axes, position) != null) {
            return false;
        }
        partners[axes.get(0)].set(axes.get(1));
        partners[axes.get(1)].set(axes.get(0));
        return true;
    }

    private Bundle bundleWith(List<Integer> pair, long maxCells) {
        List<Integer> answered = new ArrayList<>();
        takePair(pair.get(0), pair.get(1), answered);
        BitSet fitting = axesUpTo.computeIfAbsent((int) (maxCells / scan.possibleCells(pair)), this::axesUpTo);
        BitSet first = partners[pair.get(0)];
        BitSet second = partners[pair.get(1)];
        List<Integer> axes = new ArrayList<>(pair);
        if (first.intersects(fitting) || second.intersects(fitting)) {
            int third = firstInAll(fitting, first, second);
            third = third < 0 ? firstInAll(fitting, first.intersects(fitting) ? first : second) : third;
            takePair(pair.get(0), third, answered);
            takePair(pair.get(1), third, answered);
            axes.add(third);
        }
        Collections.sort(axes);
        return new Bundle(Grouping.of(axes, Grouping.Method.ARRAY), answered);
    }

    private BitSet axesUpTo(int size) {
        BitSet axes = new BitSet();
        for (int axis = 0; axis < partners.length; axis++) {
            axes.set(axis, scan.axes().get(axis).size() <= size);
        }
        return axes;
    }

    private static int firstInAll(BitSet one, BitSet... others) {
        BitSet all = (BitSet) one.clone();
        for (BitSet other : others) {
            all.and(other);
        }
        return all.nextSetBit(0);
    }

    private void takePair(int one, int other, List<Integer> answered) {
        Integer position = unbundledPairs.remove(List.of(Math.min(one, other), Math.max(one, other)));
        if (position != null) {
            answered.add(position);
            partners[one].clear(other);
            partners[other].clear(one);
        }
    }
}
