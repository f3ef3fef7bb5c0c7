package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;

/** Offers {@code is missing} for any column, and {@code =} for each value of a text column. */
final class ValueExtender extends Extender {
    ValueExtender(Parent parent, ColumnInfo column, Bins bins, Histogram histogram) {
        super(parent, column.name());
        long tested = offer(histogram, Bins.MISSING, () -> Condition.of(column.name(), Operator.IS_MISSING));
        for (int bin = 1; !column.type().isOrdered() && bin < bins.size(); bin++) {
            Bins.Range range = bins.range(bin);
            if (range.isSingleValue()) {
                tested += offer(histogram, bin, () -> Condition.of(column.name(), Operator.EQUAL, range.low()));
            } else {
                doubt(bin, 0, 0, histogram, Math.min(histogram.count(bin), range.maxRowsPerValue()));
            }
        }
        parent.count(tested);
    }

    /** Returns the number of hypotheses that this tested: 0 or 1. */
    private int offer(Histogram histogram, int index, Supplier<Condition> condition) {
        long rows = histogram.count(index);
        if (!parent.admits(rows)) {
            return 0;
        }
        long sum = histogram.sum(index);
        parent.offer(() -> List.of(condition.get()), rows, sum, parent.scorer().score(rows, sum));
        return 1;
    }

    @Override
    void open(Doubt doubt, ValueCounts values) {
        long tested = 0;
        for (int i = 0; i < values.size(); i++) {
            int index = i;
            tested += offer(values.histogram(), index, () -> Condition.of(column, Operator.EQUAL, values.value(index)));
        }
        parent.count(tested);
    }

    /** Every value is a rule of its own, so none rules out another. */
    @Override
    double assured() {
        return Double.NEGATIVE_INFINITY;
    }

    @Override
    void settle(double threshold) {}
}
