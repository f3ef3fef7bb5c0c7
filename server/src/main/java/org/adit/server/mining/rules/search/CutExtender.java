package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.jspecify.annotations.Nullable;

/** Finds the one best {@code <=} or {@code >=} cut of an ordered column; of equally good cuts, the larger cover. */
final class CutExtender extends Extender {
    private final Operator operator;
    private final boolean ascending;
    /** Tightening a bound that the rule already has must improve the rule. */
    private final double floor;

    private double assured;
    private @Nullable Cut best;

    private record Cut(Value value, long rows, long sum, double score) {}

    CutExtender(Parent parent, String column, Operator operator, Bins bins, Histogram histogram) {
        super(parent, column);
        this.operator = operator;
        this.ascending = operator == Operator.AT_MOST;
        boolean tightens = false;
        for (Condition condition : parent.rule().cover().conditions()) {
            tightens |= condition.operator() == operator && condition.column().equals(column);
        }
        this.floor = tightens ? Math.nextUp(parent.rule().score()) : parent.floor();
        this.assured = floor;
        tryCuts(
                histogram,
                1,
                0,
                0,
                bin -> bins.range(bin).isSingleValue(),
                bin -> bins.range(bin).low());
        doubtBins(bins, histogram);
    }

    /** The end of a bin of several values is no answer yet: the cut must name a value that the cover holds. */
    private void tryCuts(
            Histogram histogram,
            int first,
            long rowsBefore,
            long sumBefore,
            IntPredicate isExact,
            IntFunction<Value> values) {
        Scorer scorer = parent.scorer();
        long rows = rowsBefore;
        long sum = sumBefore;
        long tested = 0;
        double reached = Double.NEGATIVE_INFINITY;
        double bestScore = floor;
        int bestIndex = -1;
        long bestRows = 0;
        long bestSum = 0;
        for (int step = first; step < histogram.size(); step++) {
            int index = ascending ? step : histogram.size() - 1 - (step - first);
            rows += histogram.count(index);
            sum += histogram.sum(index);
            if (histogram.count(index) > 0 && parent.admits(rows)) {
                double score = scorer.score(rows, sum);
                tested++;
                if (score > reached) {
                    reached = score;
                }
                if (score >= bestScore && isExact.test(index)) {
                    bestScore = score;
                    bestIndex = index;
                    bestRows = rows;
                    bestSum = sum;
                }
            }
        }
        parent.count(tested);
        improve(reached, bestIndex < 0 ? null : new Cut(values.apply(bestIndex), bestRows, bestSum, bestScore));
    }

    private synchronized void improve(double reached, @Nullable Cut cut) {
        assured = Math.max(assured, reached);
        if (cut != null
                && (best == null
                        || cut.score() > best.score()
                        || (cut.score() == best.score() && cut.rows() > best.rows()))) {
            best = cut;
        }
    }

    private void doubtBins(Bins bins, Histogram histogram) {
        long rows = 0;
        long sum = 0;
        for (int step = 1; step < bins.size(); step++) {
            int bin = ascending ? step : bins.size() - step;
            if (!bins.range(bin).isSingleValue()) {
                doubt(bin, rows, sum, histogram, histogram.count(bin));
            }
            rows += histogram.count(bin);
            sum += histogram.sum(bin);
        }
    }

    @Override
    void open(Doubt doubt, ValueCounts values) {
        tryCuts(values.histogram(), 0, doubt.rowsBefore(), doubt.sumBefore(), index -> true, values::value);
    }

    @Override
    synchronized double assured() {
        return assured;
    }

    @Override
    synchronized void settle(double threshold) {
        Cut cut = best;
        if (cut != null && cut.score() >= Math.max(threshold, assured)) {
            parent.offer(
                    () -> List.of(Condition.of(column, operator, cut.value())), cut.rows(), cut.sum(), cut.score());
            best = null;
        }
    }
}
