package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;

/** Offers {@code is missing} for any column, and {@code =} for each value of a text column. */
final class ValueExtender extends ColumnExtender {
    ValueExtender(ParentRule parent, Attribute column, Histogram histogram) {
        super(parent, column.name());
        Bins bins = column.bins();
        RunningFigures inBin = new RunningFigures(histogram.lanes());
        Figures noRows = Figures.zero(histogram.lanes());
        long tested =
                offer(inBin.setToBin(histogram, Bins.MISSING), () -> Condition.of(column.name(), Operator.IS_MISSING));
        for (int bin = 1; !column.isOrdered() && bin < bins.size(); bin++) {
            Bins.Range range = bins.range(bin);
            if (range.isSingleValue()) {
                tested += offer(
                        inBin.setToBin(histogram, bin), () -> Condition.of(column.name(), Operator.EQUAL, range.low()));
            } else {
                keepIfPromising(
                        bin,
                        noRows,
                        inBin.setToBin(histogram, bin),
                        Math.min(histogram.count(bin), range.maxRowsPerValue()));
            }
        }
        for (Condition set : column.sets()) {
            tested += offer(column.figuresOf(set, histogram), () -> set);
        }
        parent.count(tested);
    }

    /** Returns the number of hypotheses that this tested: 0 or 1. */
    private int offer(Figures figures, Supplier<Condition> condition) {
        if (!parent.admits(figures.rows())) {
            return 0;
        }
        parent.offer(() -> List.of(condition.get()), figures, parent.scorer().score(figures));
        return 1;
    }

    @Override
    void resolve(UnresolvedBin bin, Histogram around, ValueCounts values) {
        RunningFigures ofValue = new RunningFigures(values.histogram().lanes());
        long tested = 0;
        for (int i = 0; i < values.size(); i++) {
            int index = i;
            tested += offer(
                    ofValue.setToBin(values.histogram(), index),
                    () -> Condition.of(column, Operator.EQUAL, values.value(index)));
        }
        parent.count(tested);
    }

    @Override
    boolean needs(UnresolvedBin bin, ValueRun run) {
        return run.amounts().count(ValueRun.PEAK) >= parent.minCover();
    }

    /** Every value is a rule of its own, so none rules out another. */
    @Override
    double assured() {
        return Double.NEGATIVE_INFINITY;
    }

    @Override
    void settle(double threshold) {}
}
