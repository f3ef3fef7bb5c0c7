package org.adit.server.mining.compare;

import java.util.List;
import org.adit.protocol.ColumnType;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.rules.validation.LeakDetector;

/** Finds the columns that restate the target, such as the tax on a revenue. "Fewer rows have a high tax" explains no fall in revenue. */
public final class OutcomeColumns {
    /** A column with fewer numbers may be a list of kinds, each with its own level. */
    private static final int MIN_AMOUNTS = 32;

    /** A rate must have this share of its variance on the first side. A new version that always fails gives it away too, but is its cause. */
    private static final double EARLIER_VARIANCE = 0.1;

    private OutcomeColumns() {}

    public static List<String> among(List<Attribute> attributes, TwoSides sides) {
        Objective metric = sides.objective();
        if (metric.dispersionOfTrials().isPresent() || !sides.metric().varies()) {
            return List.of();
        }
        double earlier = metric.value(sides.figures(Cover.ALL, TwoSides.FIRST));
        boolean isMixedRate = metric.isProportion()
                && metric.averagesOverParts()
                && earlier * (1 - earlier) >= EARLIER_VARIANCE * metric.overall() * (1 - metric.overall());
        List<Attribute> suspects = attributes.stream()
                .filter(attribute -> isMixedRate
                        || (attribute.column().type() == ColumnType.NUMBER
                                && attribute.column().distinct() > MIN_AMOUNTS))
                .toList();
        return suspects.isEmpty() ? List.of() : LeakDetector.givingAway(sides.metric(), suspects);
    }
}
