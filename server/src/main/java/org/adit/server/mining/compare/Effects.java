package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.objective.IntervalEstimate;

/**
 * Where a treatment works.
 *
 * @param overall the effect in all rows
 * @param elsewhere the effect in the rows of no finding, if a search found any
 * @param isProportional whether one factor for all rows would give the findings
 * @param imbalance a condition that one arm meets more often than random assignment explains
 * @param unconfirmed how many findings the held-out rows turned down
 */
public record Effects(
        Effect overall,
        List<Effect> findings,
        Optional<IntervalEstimate> elsewhere,
        boolean isProportional,
        Optional<Imbalance> imbalance,
        int unconfirmed) {
    /**
     * The two arms in one group. The values are missing where an arm has no rows.
     *
     * @param pValue that its effect differs from the other rows'; for all rows, that there is an effect
     * @param heldOut the effect in the rows that the search never saw
     */
    public record Effect(
            Cover rule,
            OptionalDouble control,
            OptionalDouble treatment,
            Optional<IntervalEstimate> effect,
            Number controlRows,
            Number treatmentRows,
            double pValue,
            Optional<IntervalEstimate> heldOut,
            OptionalDouble holdoutP) {}

    public record Imbalance(Cover rule, double inControl, double inTreatment) {}
}
