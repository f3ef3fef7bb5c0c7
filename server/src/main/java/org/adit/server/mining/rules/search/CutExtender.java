package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Scorer;
import org.jspecify.annotations.Nullable;

/** Finds the one best {@code <=} or {@code >=} cut of an ordered column; of equally good cuts, the larger cover. */
final class CutExtender extends ColumnExtender {
    /** The values of an opened bin that are ruled out together by one bound. */
    private static final int RUN = 64;
    /** The same for the bins of a histogram. */
    private static final int BINS_IN_RUN = 16;

    /** Without a bound, every bin of a cover up to this size is opened. */
    private static final long MAX_ROWS_OPENED_WHOLE = 200_000;

    /** A walk through a bin strays this many standard errors from the line between its ends less than once in a million times. */
    private static final double STRAY = 3;

    private final Operator operator;
    private final boolean ascending;
    /** Tightening a bound that the rule already has must improve the rule. */
    private final double floor;

    private volatile double assured;
    private @Nullable Cut best;

    private record Cut(Value value, Figures figures, double score) {}

    enum Precision {
        /** Any value can be the cut. */
        EXACT,
        /** Only the edge of a bin can, so that no bin is opened. */
        BIN_EDGES
    }

    CutExtender(
            ParentRule parent, String column, Operator operator, Bins bins, Histogram histogram, Precision precision) {
        super(parent, column);
        this.operator = operator;
        this.ascending = operator == Operator.AT_MOST;
        boolean tightens = false;
        for (Condition condition : parent.rule().cover().conditions()) {
            tightens |= condition.operator() == operator && condition.column().equals(column);
        }
        this.floor = tightens ? Math.nextUp(parent.rule().score()) : parent.floor();
        this.assured = floor;
        boolean exact = precision == Precision.EXACT;
        tryCuts(
                histogram,
                1,
                histogram.size(),
                Figures.zero(histogram.lanes()),
                bin -> !exact || bins.range(bin).isSingleValue(),
                bin -> ascending ? bins.range(bin).high() : bins.range(bin).low());
        if (exact) {
            keepPromisingBins(bins, histogram);
        }
    }

    /**
     * Tries a cut after each entry of a histogram, from {@code from} up to {@code to}. The end of a bin of several values assures a
     * score, but is no exact answer yet, as a cut must name a value that the cover holds.
     */
    private void tryCuts(
            Histogram histogram, int from, int to, Figures before, IntPredicate isAnswer, IntFunction<Value> values) {
        Scorer scorer = parent.scorer();
        RunningFigures cover = new RunningFigures(before);
        RunningFigures bestCover = new RunningFigures(before);
        long tested = 0;
        double reached = Double.NEGATIVE_INFINITY;
        double bestScore = floor;
        int bestIndex = -1;
        for (int step = from; step < to; step++) {
            int index = ascending ? step : to - 1 - (step - from);
            if (histogram.count(index) > 0
                    && parent.admits(cover.addBin(histogram, index).rows())) {
                double score = scorer.score(cover);
                tested++;
                if (score > reached) {
                    reached = score;
                }
                if (score >= bestScore && isAnswer.test(index)) {
                    bestScore = score;
                    bestIndex = index;
                    bestCover.set(cover);
                }
            }
        }
        parent.count(tested);
        improve(reached, bestIndex < 0 ? null : new Cut(values.apply(bestIndex), bestCover.snapshot(), bestScore));
    }

    private synchronized void improve(double reached, @Nullable Cut cut) {
        assured = Math.max(assured, reached);
        if (cut != null
                && (best == null
                        || cut.score() > best.score()
                        || (cut.score() == best.score()
                                && cut.figures().rows() > best.figures().rows()))) {
            best = cut;
        }
    }

    private void keepPromisingBins(Bins bins, Histogram histogram) {
        RunningFigures before = new RunningFigures(histogram.lanes());
        RunningFigures inBin = new RunningFigures(histogram.lanes());
        for (int start = 1; start < bins.size(); start += BINS_IN_RUN) {
            int end = Math.min(start + BINS_IN_RUN, bins.size());
            int from = ascending ? start : bins.size() - end + 1;
            inBin.setToBins(histogram, from, from + end - start);
            if (boundIfPromising(before, inBin, inBin.rows()).isEmpty()) {
                before.add(inBin);
                continue;
            }
            for (int step = start; step < end; step++) {
                int bin = ascending ? step : bins.size() - step;
                if (!bins.range(bin).isSingleValue() && mayHideBest(before, inBin.setToBin(histogram, bin))) {
                    keepIfPromising(bin, before, inBin, histogram.count(bin));
                }
                before.addBin(histogram, bin);
            }
        }
    }

    /** Where no bound can rule a bin out, that of a large cover stays closed if neither of its edges comes near the best one. */
    private boolean mayHideBest(Figures before, Figures bin) {
        Scorer scorer = parent.scorer();
        if (scorer.hasBound()
                || before.rows() < parent.minCover()
                || parent.rule().rows() / scorer.countsPerRow() <= MAX_ROWS_OPENED_WHOLE) {
            return true;
        }
        double chance = STRAY * scorer.gainByChance(bin);
        return Stream.of(before, before.plus(bin))
                .anyMatch(edge -> scorer.strength(scorer.size(edge), scorer.gain(edge) + chance) >= assured);
    }

    @Override
    void resolve(UnresolvedBin bin, Histogram around, ValueCounts values) {
        Histogram histogram = values.histogram();
        RunningFigures before = before(bin, around);
        RunningFigures run = new RunningFigures(histogram.lanes());
        long ruledOut = 0;
        for (int done = 0; done < histogram.size(); done += RUN) {
            int length = Math.min(RUN, histogram.size() - done);
            int from = ascending ? done : histogram.size() - done - length;
            run.setToBins(histogram, from, from + length);
            if (isRuledOut(before, run)) {
                // Each of these cuts still counts as tried, so that p-values do not depend on the order of the work.
                ruledOut += length;
            } else {
                tryCuts(histogram, from, from + length, before, index -> true, values::value);
            }
            before.add(run);
        }
        parent.count(ruledOut);
    }

    private RunningFigures before(UnresolvedBin bin, Histogram around) {
        return new RunningFigures(bin.before()).addBin(around, ascending ? ValueRun.BELOW : ValueRun.ABOVE);
    }

    /** Whether all cuts in a run are allowed, and none can be the best. */
    private boolean isRuledOut(Figures before, Figures run) {
        return parent.admits(before.rows() + 1)
                && parent.admits(before.rows() + run.rows())
                && parent.scorer().bound(before, run, 1, run.rows()) < assured();
    }

    /** The end of each run is a cut, whose score rules other runs out. */
    @Override
    void preview(UnresolvedBin bin, List<ValueRun> runs) {
        for (ValueRun run : runs) {
            Figures cover = before(bin, run.amounts()).addBin(run.amounts(), ValueRun.INSIDE);
            if (parent.admits(cover.rows())) {
                improve(parent.scorer().score(cover), null);
            }
        }
    }

    @Override
    boolean needs(UnresolvedBin bin, ValueRun run) {
        return !isTooSmall(bin, run)
                && !isRuledOut(before(bin, run.amounts()), Figures.ofBin(run.amounts(), ValueRun.INSIDE));
    }

    @Override
    void skip(UnresolvedBin bin, ValueRun run) {
        parent.count(isTooSmall(bin, run) ? 0 : run.values());
    }

    private boolean isTooSmall(UnresolvedBin bin, ValueRun run) {
        return before(bin, run.amounts()).rows() + run.amounts().count(ValueRun.INSIDE) < parent.minCover();
    }

    @Override
    double assured() {
        return assured;
    }

    @Override
    synchronized void settle(double threshold) {
        Cut cut = best;
        if (cut != null && cut.score() >= Math.max(threshold, assured)) {
            parent.offer(() -> List.of(Condition.of(column, operator, cut.value())), cut.figures(), cut.score());
            best = null;
        }
    }
}
