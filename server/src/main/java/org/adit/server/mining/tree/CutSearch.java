package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ShortestCut;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exact best cut of a column of numbers or dates in one node, without sorting the node's rows. The missing
 * values are tried on either side of the cut.
 *
 * <p>The method is branch and bound over the bins of the node's histogram:
 *
 * <ol>
 *   <li>{@link #knownScore} scores every cut between two bins, for which the histogram is enough. The best such score
 *       over all the node's columns is the floor.
 *   <li>{@link #binsToOpen} bounds the score of any cut inside each bin, from the bin's figures alone (see {@link
 *       SplitCounts#bound}). A bin whose bound is below the floor cannot hold the best cut.
 *   <li>{@link #open} gets the exact values of each remaining bin, and scores the cuts between them.
 *   <li>{@link #best} takes the best of the cuts between bins and inside opened bins. Of equal cuts the first wins.
 * </ol>
 *
 * <p>Where one cut stands out, only the few bins around it are opened. The worst case is a node of pure noise, where
 * all cuts score alike and nearly every bin passes its bound. {@link SliceCounter} then supplies a finer histogram,
 * with which steps 1 and 2 are repeated inside the bins that passed. Step 3 then needs only the slices that pass.
 *
 * <p>On a cluster, even those may be too large to hold. They are then shown as runs of values, and {@link #needs} repeats steps 1
 * and 2 for the runs. Step 3 gets the runs that pass, one after the other.
 */
final class CutSearch extends SplitSearch {
    /** Whether the missing values lie below the cut, for each way to place them. */
    private final List<Boolean> placements;

    private final Map<Integer, Opened> opened = new ConcurrentHashMap<>();
    /** The bins that may hold the best cut, as far as is known. */
    private BitSet candidates = new BitSet();

    private @Nullable Slices slices;

    /** The bound of each slice of each candidate bin in turn, kept from step 1 until the floor is known. */
    private double[] sliceBounds = {};

    private double known = Double.NEGATIVE_INFINITY;
    private double floor = Double.NEGATIVE_INFINITY;

    /**
     * The lowest and highest value that was read in a bin, and its best inner cut for each placement that has one.
     *
     * @param rowsPassed the rows up to {@code high}, read or not, of all that were asked for in the bin
     */
    private record Opened(Value low, Value high, long rowsPassed, Map<Boolean, SplitCandidate> cuts) {}

    CutSearch(Attribute attribute, LeafHistograms histograms, int column, Criterion criterion, long minLeaf) {
        super(attribute, histograms, column, criterion, minLeaf);
        placements = rowsIn(Bins.MISSING) > 0 ? List.of(false, true) : List.of(false);
    }

    /** Whether the column is ordered and has a bin of several values, inside which a cut may lie. */
    static boolean opensBins(Attribute attribute) {
        return attribute.isOrdered()
                && attribute.bins().size() <= attribute.column().distinct();
    }

    /** From now on uses this finer histogram, in which the attribute is the column with this index. */
    void refine(LeafHistograms slices, int column) {
        this.slices = new Slices(slices, column, criterion);
        this.sliceBounds = new double[candidates.cardinality() * Bins.SLICES];
        Arrays.fill(sliceBounds, Double.NEGATIVE_INFINITY);
    }

    private SplitCounts start(boolean missingBelow) {
        SplitCounts split = criterion.split(total, minLeaf);
        split.raiseFloor(floor);
        if (missingBelow) {
            split.move(countsIn(Bins.MISSING), 1);
        }
        return split;
    }

    private void move(int bin, SplitCounts split, long[] scratch) {
        read(bin, scratch);
        split.move(scratch, 1);
    }

    @Override
    double knownScore() {
        long[] scratch = new long[total.length];
        for (boolean missingBelow : placements) {
            if (slices == null) {
                scoreBins(start(missingBelow), scratch);
            } else if (!candidates.isEmpty()) {
                scoreAndBound(slices, start(missingBelow), scratch);
            }
        }
        return known;
    }

    private void scoreBins(SplitCounts split, long[] scratch) {
        for (int bin : occupied) {
            known = Math.max(known, split.allowedScore());
            move(bin, split, scratch);
        }
    }

    private void scoreAndBound(Slices sliced, SplitCounts split, long[] scratch) {
        int at = 0;
        for (int bin : occupied) {
            if (!candidates.get(bin)) {
                move(bin, split, scratch);
                continue;
            }
            for (int slice = 0; slice < Bins.SLICES; slice++, at++) {
                if (sliced.read(bin, slice, scratch)) {
                    known = Math.max(known, split.allowedScore());
                    sliceBounds[at] = Math.max(sliceBounds[at], split.bound(scratch));
                    split.move(scratch, 1);
                }
            }
        }
    }

    @Override
    int[] binsToOpen(double floor) {
        this.floor = floor;
        BitSet passed = new BitSet();
        if (slices != null) {
            passSlices(slices, passed);
        } else if (opensBins(attribute)) {
            long[] scratch = new long[total.length];
            for (boolean missingBelow : placements) {
                boundBins(start(missingBelow), scratch, passed);
            }
        }
        candidates = passed;
        return passed.stream().toArray();
    }

    private void boundBins(SplitCounts split, long[] scratch, BitSet passed) {
        for (int bin : occupied) {
            read(bin, scratch);
            if (reachesFloor(split.bound(scratch)) && hasSeveralValues(bin)) {
                passed.set(bin);
            }
            split.move(scratch, 1);
        }
    }

    private void passSlices(Slices sliced, BitSet passed) {
        int at = 0;
        for (int bin = candidates.nextSetBit(0); bin >= 0; bin = candidates.nextSetBit(bin + 1)) {
            for (int slice = 0; slice < Bins.SLICES; slice++) {
                if (reachesFloor(sliceBounds[at++])) {
                    passed.set(bin);
                    sliced.addCandidate(bin, slice);
                }
            }
        }
        sliceBounds = new double[0];
    }

    private boolean reachesFloor(double bound) {
        return bound > Double.NEGATIVE_INFINITY && bound >= floor * (1 - SplitScore.TOLERANCE);
    }

    /** The slices from the first to the last candidate, and the empty ones around them. */
    @Override
    LeafBin request(int leaf, int bin) {
        return slices == null
                ? super.request(leaf, bin)
                : new LeafBin(leaf, attribute.name(), bin, slices.first(bin), slices.last(bin));
    }

    /** The start of each run is a cut, whose score raises the floor for this and all other bins of the column. */
    @Override
    IntPredicate needs(int bin, List<ValueRun> runs) {
        long[] inside = new long[total.length];
        double[] bounds = new double[runs.size()];
        Arrays.fill(bounds, Double.NEGATIVE_INFINITY);
        for (boolean missingBelow : placements) {
            Histogram first = runs.getFirst().amounts();
            SplitCounts split = startAt(bin, criterion.rowsToRead(first, ValueRun.INSIDE), first, missingBelow);
            long[] passed = new long[total.length];
            criterion.read(first, ValueRun.BELOW, passed);
            for (int run = 0; run < bounds.length; run++) {
                // The runs need not be neighbours.
                split.move(passed, -1);
                criterion.read(runs.get(run).amounts(), ValueRun.BELOW, passed);
                split.move(passed, 1);
                floor = Math.max(floor, split.allowedScore() * (1 - SplitScore.TOLERANCE));
                // Values whose weights round to nothing have no bound, but may lie beside the best cut.
                boolean weighs = criterion.read(runs.get(run).amounts(), ValueRun.INSIDE, inside) > 0;
                bounds[run] = Math.max(bounds[run], weighs ? split.bound(inside) : Double.POSITIVE_INFINITY);
            }
        }
        return run -> reachesFloor(bounds[run]);
    }

    @Override
    void open(int bin, @Nullable Histogram around, LeafValues values) {
        long rows = rowsOf(values);
        long rowsBelow = around == null ? 0 : criterion.rowsToRead(around, ValueRun.BELOW);
        Opened earlier = around == null ? null : opened.get(bin);
        // After a run that was passed over, the cut before the first value was ruled out with that run.
        Value previous = earlier != null && earlier.rowsPassed() == rowsBelow ? earlier.high() : null;
        Map<Boolean, SplitCandidate> cuts = earlier == null ? new HashMap<>() : earlier.cuts();
        for (boolean missingBelow : placements) {
            SplitCounts split = startAt(bin, rows, around, missingBelow);
            SplitCandidate toBeat = cuts.get(missingBelow);
            if (toBeat != null) {
                split.setBest(toBeat.score());
            }
            int firstAbove = bestPlace(values, previous != null, split);
            if (firstAbove >= 0) {
                for (int value = firstAbove; value < values.size() - 1; value++) {
                    criterion.move(values, value, -1, split);
                }
                Value below = firstAbove == 0 ? requireNonNull(previous) : values.value(firstAbove - 1);
                cuts.put(missingBelow, cut(split, missingBelow, below, values.value(firstAbove)));
            }
        }
        Value low = earlier == null ? values.value(0) : earlier.low();
        opened.put(bin, new Opened(low, values.value(values.size() - 1), rowsBelow + rows, cuts));
    }

    private static long rowsOf(LeafValues values) {
        long rows = 0;
        for (int entry = values.firstEntry(values.size()) - 1; entry >= 0; entry--) {
            rows += values.count(entry);
        }
        return rows;
    }

    /** The split just before some values of a bin, which have so many rows. */
    private SplitCounts startAt(int bin, long rows, @Nullable Histogram around, boolean missingBelow) {
        long[] scratch = new long[total.length];
        SplitCounts split = start(missingBelow);
        for (int i = 0; occupied[i] < bin; i++) {
            move(occupied[i], split, scratch);
        }
        long answered = rows;
        if (around != null) {
            answered += criterion.rowsToRead(around, ValueRun.BELOW) + criterion.rowsToRead(around, ValueRun.ABOVE);
            criterion.read(around, ValueRun.BELOW, scratch);
            split.move(scratch, 1);
        }
        // A request for some slices may be answered with the whole bin.
        if (slices != null && answered < rowsToRead(bin)) {
            for (int slice = slices.first(bin) - 1; slice >= 0; slice--) {
                if (slices.read(bin, slice, scratch)) {
                    split.move(scratch, 1);
                }
            }
        }
        return split;
    }

    /** Moves all values but the last, and returns the first above the best cut, or -1 if no cut improves the split. */
    private int bestPlace(LeafValues values, boolean mayCutBeforeFirst, SplitCounts split) {
        int firstAbove = mayCutBeforeFirst && split.improves() ? 0 : -1;
        for (int value = 1; value < values.size(); value++) {
            criterion.move(values, value - 1, 1, split);
            firstAbove = split.improves() ? value : firstAbove;
        }
        return firstAbove;
    }

    @Override
    Optional<SplitCandidate> best(Judge judge) {
        if (known < floor && opened.values().stream().allMatch(bin -> bin.cuts().isEmpty())) {
            return Optional.empty();
        }
        long[] scratch = new long[total.length];
        SplitCandidate best = null;
        for (boolean missingBelow : placements) {
            SplitCounts split = start(missingBelow);
            for (int i = 0; i < occupied.length; i++) {
                // What lies on either side of a cut that reaches the floor was opened, as its bound reaches it too.
                if (split.improves()) {
                    best = better(
                            best,
                            i == 0
                                    ? SplitCandidate.ofMissing(
                                            requireNonNull(split.best()), attribute.name(), split.left(), choices())
                                    : cut(
                                            split,
                                            missingBelow,
                                            valuesOf(occupied[i - 1]).high(),
                                            valuesOf(occupied[i]).low()));
                }
                Opened inside = opened.isEmpty() ? null : opened.get(occupied[i]);
                best = better(best, inside == null ? null : inside.cuts().get(missingBelow));
                move(occupied[i], split, scratch);
            }
        }
        return Optional.ofNullable(best);
    }

    private static @Nullable SplitCandidate better(@Nullable SplitCandidate earlier, @Nullable SplitCandidate later) {
        return later != null && (earlier == null || later.score().beats(earlier.score())) ? later : earlier;
    }

    private Opened valuesOf(int bin) {
        Bins.Range range = attribute.bins().range(bin);
        return range.isSingleValue()
                ? new Opened(range.low(), range.high(), 0, Map.of())
                : requireNonNull(opened.get(bin));
    }

    /** A missing value meets no comparison, so the condition names the side without them. */
    private SplitCandidate cut(SplitCounts split, boolean missingBelow, Value below, Value above) {
        Value value = missingBelow ? ShortestCut.between(above, below, false) : ShortestCut.between(below, above, true);
        return new SplitCandidate(
                requireNonNull(split.best()),
                Condition.of(attribute.name(), missingBelow ? Operator.AT_LEAST : Operator.AT_MOST, value),
                Condition.of(attribute.name(), missingBelow ? Operator.BELOW : Operator.ABOVE, value)
                        + (placements.size() > 1 ? " or missing" : ""),
                SplitCandidate.counts(missingBelow ? restOf(split.left()) : split.left()),
                choices());
    }

    private double choices() {
        long values = Math.min(attribute.column().distinct(), criterion.rows(total));
        return Math.log(Math.max(1.0, (values - 1.0) * placements.size())) / Math.log(2);
    }
}
