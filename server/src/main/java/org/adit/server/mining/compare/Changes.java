package org.adit.server.mining.compare;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;

/**
 * Why a figure changed between two periods.
 *
 * @param pValue of the whole change, in either direction
 * @param unexplained the change less the contributions
 * @param restPValue the same for the rows of no finding, once shifts of mix are taken out
 * @param restSince when those rows began to change, if that was inside the later period
 * @param unconfirmed how many findings the held-out rows turned down
 */
public record Changes(
        double before,
        double after,
        double pValue,
        List<Change> findings,
        double unexplained,
        double restPValue,
        Optional<Condition> restSince,
        int unconfirmed) {
    /** How a group takes part in a change. */
    public enum Kind {
        /** It behaves differently. */
        RATE,
        /** Its share of the rows moved. */
        MIX,
        /** Its number of rows moved, in a total. */
        VOLUME;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One group. Its value is missing on a side where it has no rows.
     *
     * @param contribution missing for a quantile or a correlation
     * @param since when it began, if that was inside the later period
     */
    public record Change(
            Cover rule,
            Kind kind,
            OptionalDouble before,
            OptionalDouble after,
            double shareBefore,
            double shareAfter,
            Number rowsBefore,
            Number rowsAfter,
            OptionalDouble contribution,
            Optional<Condition> since,
            double pValue,
            OptionalDouble holdoutP) {}

    public double change() {
        return after - before;
    }

    /** The same change with other findings, which may overlap and so need not add up. */
    public Changes with(List<Change> others) {
        return new Changes(before, after, pValue, others, unexplained, restPValue, restSince, unconfirmed);
    }
}
