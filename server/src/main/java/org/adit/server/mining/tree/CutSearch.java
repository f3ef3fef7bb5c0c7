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
 * which adds cuts to step 1 and tightens the bounds of step 2.
 */
final class CutSearch extends SplitSearch {
    /** Whether the missing values lie below the cut, for each way to place them. */
    private final List<Boolean> placements;

    private final Map<Integer, Opened> opened = new ConcurrentHashMap<>();
    private @Nullable LeafHistograms slices;
    private int slicedColumn;

    /** The lowest and highest value of a bin, and its best inner cut for each placement that has one. */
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
    }

    private SplitCounts start(boolean missingBelow) {
        SplitCounts split = criterion.split(total, minLeaf);
        if (missingBelow) {
            split.move(countsIn(Bins.MISSING), 1);
        }
        return split;
    }

    private void move(int bin, SplitCounts split, long[] scratch) {
        read(bin, scratch);
        split.move(scratch, 1);
    }

    private int partsOfBin() {
        return slices == null ? 1 : Bins.SLICES;
    }

    /** Reads the counts of a bin or of one of its slices, and says whether it has rows. */
    private boolean read(int bin, int part, long[] counts) {
        return (slices == null
                        ? read(bin, counts)
                        : criterion.read(slices, slicedColumn, bin * Bins.SLICES + part, counts))
                > 0;
    }

    @Override
    double knownScore() {
        double known = Double.NEGATIVE_INFINITY;
        long[] counts = new long[total.length];
        for (boolean missingBelow : placements) {
            SplitCounts split = start(missingBelow);
            for (int bin : occupied) {
                for (int part = 0; part < partsOfBin(); part++) {
                    if (read(bin, part, counts)) {
                        known = Math.max(known, split.allowedScore());
                        split.move(counts, 1);
                    }
                }
            }
        }
        return known;
    }

    @Override
    List<Integer> binsToOpen(double floor) {
        if (!opensBins(attribute)) {
            return List.of();
        }
        BitSet bins = new BitSet();
        long[] movable = new long[total.length];
        for (boolean missingBelow : placements) {
            SplitCounts split = start(missingBelow);
            for (int bin : occupied) {
                boolean mayOpen = hasSeveralValues(bin);
                for (int part = 0; part < partsOfBin(); part++) {
                    if (read(bin, part, movable)) {
                        double bound = mayOpen ? split.bound(movable) : Double.NEGATIVE_INFINITY;
                        if (bound > Double.NEGATIVE_INFINITY && bound >= floor * (1 - SplitScore.TOLERANCE)) {
                            bins.set(bin);
                        }
                        split.move(movable, 1);
                    }
                }
            }
        }
        return bins.stream().boxed().toList();
    }

    @Override
    void open(int bin, LeafValues values) {
        long[] scratch = new long[total.length];
        Map<Boolean, SplitCandidate> cuts = new HashMap<>();
        for (boolean missingBelow : placements) {
            SplitCounts split = start(missingBelow);
            for (int i = 0; occupied[i] < bin; i++) {
                move(occupied[i], split, scratch);
            }
            int firstAbove = 0;
            for (int value = 1; value < values.size(); value++) {
                criterion.move(values, value - 1, 1, split);
                firstAbove = split.improves() ? value : firstAbove;
            }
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

    @Override
    Optional<SplitCandidate> best(double floor, Judge judge) {
        long[] scratch = new long[total.length];
        SplitCandidate best = null;
        for (boolean missingBelow : placements) {
            SplitCounts split = start(missingBelow);
            split.raiseFloor(floor);
            for (int i = 0; i < occupied.length; i++) {
                // The bins on both sides of a cut that reaches the floor were opened, as their bounds reach it too.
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
