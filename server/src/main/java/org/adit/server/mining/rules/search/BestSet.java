package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Scorer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best set of a column's values. That is the first few in the order of their gain for each row, unless those are too
 * few rows. Then it may be any set that only its last value takes up to the minimum, which is a knapsack problem.
 */
final class BestSet {
    /** Values times minimum rows. Past it, only the first few values are tried. */
    private static final long MAX_KNAPSACK_CELLS = 1 << 22;

    private final ParentRule parent;
    private final Scorer scorer;
    private final Attribute attribute;
    private final Histogram histogram;
    private final List<Integer> bins;
    private List<Integer> best = List.of();
    private double bestScore;
    private Figures bestFigures;

    BestSet(ParentRule parent, Attribute attribute, Histogram histogram) {
        this.parent = parent;
        this.scorer = parent.scorer();
        this.bestFigures = Figures.zero(histogram.lanes());
        this.attribute = attribute;
        this.histogram = histogram;
        this.bins = Histograms.occupiedBins(histogram).stream()
                .sorted(Comparator.comparingDouble(
                        bin -> -scorer.gain(Figures.ofBin(histogram, bin)) / histogram.count(bin)))
                .toList();
        this.bestScore = Math.nextUp(Math.max(0, parent.rule().score()));
    }

    /** Offers it if it improves the rule. A single value is offered as that. */
    void offer() {
        RunningFigures set = new RunningFigures(histogram.lanes());
        double bestTooSmall = Double.NEGATIVE_INFINITY;
        for (int count = 1; count <= bins.size(); count++) {
            List<Integer> first = bins.subList(0, count);
            set.addBin(histogram, first.getLast());
            if (set.rows() < parent.minCover()) {
                bestTooSmall = Math.max(bestTooSmall, scorer.score(set));
            }
            consider(set, () -> first);
        }
        if (bestTooSmall > bestScore && bins.size() * parent.minCover() <= MAX_KNAPSACK_CELLS) {
            packUpToMinimum((int) parent.minCover());
        }
        if (best.size() > 1) {
            List<Value> values =
                    best.stream().map(bin -> attribute.bins().range(bin).low()).toList();
            parent.offer(() -> List.of(new Condition(attribute.name(), Operator.IN, values)), bestFigures, bestScore);
        }
    }

    private void packUpToMinimum(int minimum) {
        // For each size below the minimum, the set of the values so far that has the highest gain.
        @Nullable RunningFigures[] sets = new RunningFigures[minimum];
        sets[0] = new RunningFigures(histogram.lanes());
        RunningFigures grown = new RunningFigures(histogram.lanes());
        List<BitSet> taken = new ArrayList<>();
        for (int bin : bins) {
            int item = taken.size();
            taken.add(new BitSet());
            for (int size = minimum - 1; size >= 0; size--) {
                Figures set = sets[size];
                if (set == null) {
                    continue;
                }
                grown.set(set).addBin(histogram, bin);
                int sizeBefore = size;
                if (grown.rows() >= minimum) {
                    consider(grown, () -> unpack(taken, item, sizeBefore));
                    continue;
                }
                int rows = (int) grown.rows();
                RunningFigures rival = sets[rows];
                if (rival == null || scorer.gain(grown) > scorer.gain(rival)) {
                    sets[rows] = rival == null ? new RunningFigures(grown) : rival.set(grown);
                    taken.getLast().set(rows);
                }
            }
        }
    }

    private List<Integer> unpack(List<BitSet> taken, int last, int sizeBefore) {
        List<Integer> set = new ArrayList<>(List.of(bins.get(last)));
        for (int item = last - 1, size = sizeBefore; size > 0; item--) {
            if (taken.get(item).get(size)) {
                set.add(bins.get(item));
                size -= (int) histogram.count(bins.get(item));
            }
        }
        return set;
    }

    private void consider(Figures figures, Supplier<List<Integer>> set) {
        if (parent.admits(figures.rows())) {
            double score = scorer.score(figures);
            parent.count(1);
            if (score > bestScore || (score == bestScore && figures.rows() > bestFigures.rows())) {
                best = set.get();
                bestScore = score;
                bestFigures = figures.snapshot();
            }
        }
    }
}
