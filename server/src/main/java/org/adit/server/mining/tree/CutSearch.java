package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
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
 */
final class CutSearch extends SplitSearch {
    /** Whether the missing values lie below the cut, for each way to place them. */
    private final List<Boolean> placements;

    private final Map<Integer, Opened> opened = new ConcurrentHashMap<>();
    /** The bins that may hold the best cut, as far as is known. */
    private BitSet candidates = new BitSet();

    private @Nullable LeafHistograms slices;
    private int slicedColumn;

    /** For each bin, a bit for each slice that may hold the best cut. */
    private char[] candidateSlices = {};

    private double known = Double.NEGATIVE_INFINITY;
    private double floor = Double.NEGATIVE_INFINITY;

    /** The lowest and highest value that was read in a bin, and its best inner cut for each placement that has one. */
    private record Opened(Value low, Value high, Map<Boolean, SplitCandidate> cuts) {}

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
        this.slices = slices;
        this.slicedColumn = column;
        this.candidateSlices = new char[candidates.length()];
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

    /** Reads the figures of a slice of a bin, and says whether it has rows. */
    private boolean readSlice(int bin, int slice, long[] into) {
        return criterion.read(requireNonNull(slices), slicedColumn, bin * Bins.SLICES + slice, into) > 0;
    }

    @Override
    double knownScore() {
        long[] scratch = new long[total.length];
        for (boolean missingBelow : placements) {
            if (slices == null) {
                scoreBins(start(missingBelow), scratch);
            } else if (!candidates.isEmpty()) {
                scoreSlices(start(missingBelow), scratch);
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

    private void scoreSlices(SplitCounts split, long[] scratch) {
        for (int bin : occupied) {
            if (!candidates.get(bin)) {
                move(bin, split, scratch);
                continue;
            }
            for (int slice = 0; slice < Bins.SLICES; slice++) {
                if (readSlice(bin, slice, scratch)) {
                    known = Math.max(known, split.allowedScore());
                    split.move(scratch, 1);
                }
            }
        }
    }

    @Override
    int[] binsToOpen(double floor) {
        this.floor = floor;
        BitSet passed = new BitSet();
        long[] scratch = new long[total.length];
        for (boolean missingBelow : placements) {
            if (slices == null && opensBins(attribute)) {
                boundBins(start(missingBelow), scratch, passed);
            } else if (!candidates.isEmpty()) {
                boundSlices(start(missingBelow), scratch, passed);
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

    private void boundSlices(SplitCounts split, long[] scratch, BitSet passed) {
        for (int bin : occupied) {
            if (!candidates.get(bin)) {
                move(bin, split, scratch);
                continue;
            }
            for (int slice = 0; slice < Bins.SLICES; slice++) {
                if (readSlice(bin, slice, scratch)) {
                    if (reachesFloor(split.bound(scratch))) {
                        passed.set(bin);
                        candidateSlices[bin] |= (char) (1 << slice);
                    }
                    split.move(scratch, 1);
                }
            }
        }
    }

    private boolean reachesFloor(double bound) {
        return bound > Double.NEGATIVE_INFINITY && bound >= floor * (1 - SplitScore.TOLERANCE);
    }

    /** The slices from the first to the last candidate, and the empty ones around them. */
    @Override
    LeafBin request(int leaf, int bin) {
        return slices == null
                ? super.request(leaf, bin)
                : new LeafBin(leaf, attribute.name(), bin, firstSlice(bin), lastSlice(bin));
    }

    private int firstSlice(int bin) {
        return pastEmptySlices(bin, Integer.numberOfTrailingZeros(candidateSlices[bin]), -1);
    }

    private int lastSlice(int bin) {
        return pastEmptySlices(bin, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(candidateSlices[bin]), 1);
    }

    private int pastEmptySlices(int bin, int slice, int step) {
        long[] scratch = new long[total.length];
        int next = slice + step;
        while (next >= 0 && next < Bins.SLICES && !readSlice(bin, next, scratch)) {
            next += step;
        }
        return next - step;
    }

    @Override
    void open(int bin, LeafValues values) {
        int skippedSlices = slices == null || rowsOf(values) == rowsToRead(bin) ? 0 : firstSlice(bin);
        Map<Boolean, SplitCandidate> cuts = new HashMap<>();
        for (boolean missingBelow : placements) {
            SplitCounts split = startAt(bin, skippedSlices, missingBelow);
            int firstAbove = bestPlace(values, split);
            if (firstAbove > 0) {
                for (int value = firstAbove; value < values.size() - 1; value++) {
                    criterion.move(values, value, -1, split);
                }
                cuts.put(
                        missingBelow, cut(split, missingBelow, values.value(firstAbove - 1), values.value(firstAbove)));
            }
        }
        opened.put(bin, new Opened(values.value(0), values.value(values.size() - 1), cuts));
    }

    private static long rowsOf(LeafValues values) {
        long rows = 0;
        for (int entry = values.firstEntry(values.size()) - 1; entry >= 0; entry--) {
            rows += values.count(entry);
        }
        return rows;
    }

    private SplitCounts startAt(int bin, int slice, boolean missingBelow) {
        long[] scratch = new long[total.length];
        SplitCounts split = start(missingBelow);
        for (int i = 0; occupied[i] < bin; i++) {
            move(occupied[i], split, scratch);
        }
        for (int before = 0; before < slice; before++) {
            if (readSlice(bin, before, scratch)) {
                split.move(scratch, 1);
            }
        }
        return split;
    }

    /** Moves all values but the last, and returns the first above the best cut, or 0 if no cut reaches the floor. */
    private int bestPlace(LeafValues values, SplitCounts split) {
        int firstAbove = 0;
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
                // The bins and slices on both sides of a cut that reaches the floor were opened, as their bounds reach
                // it too.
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
                ? new Opened(range.low(), range.high(), Map.of())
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
