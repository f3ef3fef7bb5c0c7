package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.rules.search.ValueBlocks.Outline;

/**
 * Finds the best interval of all of a column's values, without holding them all.
 *
 * <ol>
 *   <li>The histogram bounds the intervals that start in one bin and end in another. A bin that cannot hold an end of the best one
 *       stays closed, and counts as one value.
 *   <li>The values are read once, and cut into {@link ValueBlocks}.
 *   <li>The outlines of two blocks bound the intervals that start in the one and end in the other. {@link IntervalHulls} searches
 *       the pairs of blocks that pass.
 * </ol>
 *
 * <p>Neither the blocks nor the order of the pairs depend on how many blocks are held at a time. So a cluster breaks ties and counts
 * hypotheses as one machine does.
 */
final class BestInterval {
    static final int VALUES_PER_BLOCK = 1 << 16;

    /** Far more than the rounding error of a score or a bound, as a part of it. */
    private static final double TOLERANCE = 1e-10;

    private static final int MAX_WAITING_PAIRS = 4096;

    private final Population population;
    private final ParentRule parent;
    private final Scorer scorer;
    private final Baseline baseline;
    private final Attribute attribute;
    private final Histogram histogram;
    private final RunningFigures scratch;
    private final IntervalHulls hulls;

    /** A score that the best interval is known to reach, if there is one to offer. */
    private double floor;

    /** The most rows of an interval whose score may be that of the best, but for rounding. */
    private long tiedRows;

    /** By the value that stands for each. Should rounding let the best interval end in one, it still has the rows that were counted. */
    private final Map<Value, Value> endsOfClosedBins = new HashMap<>();

    private record Pair(int first, int last) {}

    BestInterval(Population population, ParentRule parent, Attribute attribute, Histogram histogram) {
        this.population = population;
        this.parent = parent;
        this.scorer = parent.scorer();
        this.baseline = population.baseline(scorer.sign());
        this.attribute = attribute;
        this.histogram = histogram;
        this.scratch = new RunningFigures(histogram.lanes());
        this.floor = Math.nextUp(Math.max(0, parent.rule().score()));
        this.hulls = new IntervalHulls(parent, histogram.lanes(), floor);
    }

    /** Offers it if it improves the rule. One that reaches an end of the values is a cut, and offered as that. */
    void offer(int valuesPerBlock) {
        // A few values are searched sooner than all pairs of bins are bounded.
        boolean isLong = Math.min(attribute.column().distinct(), parent.rule().rows()) > valuesPerBlock;
        ValueBlocks blocks =
                new ValueBlocks(population, parent, isLong ? withClosedBins() : attribute, histogram, valuesPerBlock);
        List<Outline> outlines = blocks.outlines();
        raiseFloor(Stream.concat(
                        Stream.of(Figures.zero(histogram.lanes())),
                        outlines.stream().map(Outline::after))
                .toList());
        searchPairs(blocks);
        parent.count(hulls.tested());
        hulls.best()
                .filter(best -> !best.low().equals(outlines.getFirst().low())
                        && !best.high().equals(outlines.getLast().high()))
                .ifPresent(best -> parent.offer(
                        () -> List.of(
                                Condition.of(attribute.name(), Operator.AT_LEAST, best.low()),
                                Condition.of(
                                        attribute.name(),
                                        Operator.AT_MOST,
                                        endsOfClosedBins.getOrDefault(best.high(), best.high()))),
                        best.figures(),
                        hulls.bestScore()));
    }

    /** Scores the intervals between any two places, each given by the figures of the values before it. */
    private void raiseFloor(List<Figures> places) {
        for (int start = 0; start < places.size(); start++) {
            for (int end = start + 1; end < places.size(); end++) {
                if (parent.admits(
                        scratch.set(places.get(end)).subtract(places.get(start)).rows())) {
                    floor = Math.max(floor, scorer.score(scratch));
                }
            }
        }
    }

    /** The column as if each bin that can hold no end of the best interval had only one value. */
    private Attribute withClosedBins() {
        List<Figures> before = new ArrayList<>(List.of(Figures.zero(histogram.lanes())));
        for (int bin = 1; bin < histogram.size(); bin++) {
            before.add(before.getLast().plus(Figures.ofBin(histogram, bin)));
        }
        raiseFloor(before);
        BitSet open = new BitSet();
        RunningFigures ends = new RunningFigures(histogram.lanes());
        List<Integer> occupied = Histograms.occupiedBins(histogram);
        for (int first : occupied) {
            for (int last : occupied) {
                if (last < first || (open.get(first) && open.get(last))) {
                    continue;
                }
                // An interval has all rows between its two bins, and some of theirs.
                scratch.set(before.get(Math.max(first, last - 1))).subtract(before.get(first));
                ends.set(before.get(last)).subtract(before.get(first - 1)).subtract(scratch);
                long fewest = Math.max(1, parent.minCover() - scratch.rows());
                long most = Math.min(ends.rows(), parent.rule().rows() - 1 - scratch.rows());
                if (fewest <= most && scorer.bound(scratch, ends, fewest, most) >= floor * (1 - TOLERANCE)) {
                    open.set(first);
                    open.set(last);
                }
            }
        }
        List<Bins.Range> ranges = new ArrayList<>();
        for (int bin = 1; bin < histogram.size(); bin++) {
            Bins.Range range = attribute.bins().range(bin);
            if (!open.get(bin)) {
                endsOfClosedBins.put(range.low(), range.high());
            }
            ranges.add(open.get(bin) ? range : new Bins.Range(range.low(), range.low(), histogram.count(bin)));
        }
        return new Attribute(attribute.column(), new Bins(ranges));
    }

    /** Pairs wait until their blocks fill the room, so that one call reads many. Wide ones come first, as they win ties. */
    private void searchPairs(ValueBlocks blocks) {
        List<Outline> outlines = blocks.outlines();
        List<Pair> waiting = new ArrayList<>();
        Set<Integer> needed = new HashSet<>();
        for (int first = 0; first < outlines.size(); first++) {
            for (int last = outlines.size() - 1; last >= first; last--) {
                if (mayHoldBest(outlines.get(first), outlines.get(last))) {
                    if (needed.size() + 2 > blocks.room() || waiting.size() == MAX_WAITING_PAIRS) {
                        search(waiting, needed, blocks);
                    }
                    waiting.add(new Pair(first, last));
                    needed.addAll(List.of(first, last));
                }
            }
        }
        search(waiting, needed, blocks);
    }

    private void search(List<Pair> waiting, Set<Integer> needed, ValueBlocks blocks) {
        blocks.hold(needed);
        for (Pair pair : waiting) {
            if (mayHoldBest(
                    blocks.outlines().get(pair.first()), blocks.outlines().get(pair.last()))) {
                double earlier = hulls.bestScore();
                hulls.search(blocks.get(pair.first()), blocks.get(pair.last()));
                boolean isClearlyBetter = hulls.bestScore() > earlier * (1 + 3 * TOLERANCE);
                tiedRows = Math.max(isClearlyBetter ? 0 : tiedRows, hulls.bestRows());
            }
        }
        waiting.clear();
        needed.clear();
    }

    /** The bar only rises, so a pair that fails before it waits would also fail in its turn. */
    private boolean mayHoldBest(Outline first, Outline last) {
        long most = last.after().rows() - first.before().rows();
        if (most < parent.minCover()) {
            return false;
        }
        double bound = bound(first, last);
        return bound >= Math.max(floor, hulls.bestScore()) * (1 - TOLERANCE)
                && (bound > hulls.bestScore() * (1 + TOLERANCE) || most > tiedRows);
    }

    /**
     * Take the four intervals from an edge of the one block to an edge of the other, and add the dip and the rise to their gains. The
     * rows and the gain of any interval between the blocks lie below the outline of those four, so none scores higher than they all.
     */
    private double bound(Outline first, Outline last) {
        double slack = first.dip() + last.rise();
        double bound = 0;
        double highestGain = 0;
        for (int corner = 0; corner < 4; corner++) {
            scratch.set(corner < 2 ? last.before() : last.after())
                    .subtract(corner % 2 == 0 ? first.before() : first.after());
            if (scratch.rows() >= parent.rule().rows()) {
                return Double.POSITIVE_INFINITY;
            }
            double gain = scorer.gain(scratch) + slack;
            highestGain = Math.max(highestGain, gain);
            if (scratch.rows() >= parent.minCover()) {
                bound = Math.max(bound, atCorner(scratch.rows(), gain));
            }
        }
        // Where the smallest cover cuts the outline, there are new corners.
        return last.before().rows() - first.after().rows() < parent.minCover()
                ? Math.max(bound, atCorner(parent.minCover(), highestGain))
                : bound;
    }

    /** A corner may have more members of a class than rows, or than the class has. No quality need be convex out there. */
    private double atCorner(long rows, double gain) {
        double most = Math.min(rows * (baseline.rows() - baseline.sum()), (baseline.rows() - rows) * baseline.sum());
        return population.objective().isProportion() && gain > most * (1 + TOLERANCE / 100)
                ? Double.POSITIVE_INFINITY
                : scorer.strength((double) rows, gain);
    }
}
