package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ShortestCut;

/** The rows that meet a condition, in a group and in all rows around it. The condition is made only if it is wanted. */
record ConditionCounts(Supplier<Condition> condition, long inAll, long inGroup) {
    /** For each value and each cut between bins that the two histograms show. */
    static List<ConditionCounts> of(Attribute attribute, Histogram all, Histogram group) {
        String name = attribute.name();
        ConditionCounts missing = new ConditionCounts(
                () -> Condition.of(name, Operator.IS_MISSING), all.count(Bins.MISSING), group.count(Bins.MISSING));
        ConditionCounts present = new ConditionCounts(
                () -> Condition.of(name, Operator.IS_NOT_MISSING),
                all.totalCount() - missing.inAll(),
                group.totalCount() - missing.inGroup());
        List<ConditionCounts> counts = new ArrayList<>(missing.inAll() > 0 ? List.of(missing, present) : List.of());
        long belowInAll = 0;
        long belowInGroup = 0;
        for (int bin = 1; bin < all.size(); bin++) {
            Bins.Range range = attribute.bins().range(bin);
            if (attribute.isOrdered() && bin > 1) {
                Value below = attribute.bins().range(bin - 1).high();
                counts.add(new ConditionCounts(
                        () -> Condition.of(name, Operator.AT_MOST, ShortestCut.between(below, range.low(), true)),
                        belowInAll,
                        belowInGroup));
                counts.add(new ConditionCounts(
                        () -> Condition.of(name, Operator.AT_LEAST, ShortestCut.between(range.low(), below, false)),
                        present.inAll() - belowInAll,
                        present.inGroup() - belowInGroup));
            } else if (!attribute.isOrdered() && range.isSingleValue()) {
                counts.add(new ConditionCounts(
                        () -> Condition.of(name, Operator.EQUAL, range.low()), all.count(bin), group.count(bin)));
            }
            belowInAll += all.count(bin);
            belowInGroup += group.count(bin);
        }
        return counts;
    }
}
