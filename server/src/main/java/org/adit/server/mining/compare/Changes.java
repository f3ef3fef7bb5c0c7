package org.adit.server.mining.compare;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;

/**
 * Why a figure changed between two periods.
 *
 * @param pValue of the whole change, in either direction
 * @param unexplained the change less the contributions
 * @param unconfirmed how many findings the held-out rows turned down
 * @param unshown how many were beyond the number that was asked for
 */
public record Changes(
        double before,
        double after,
        double pValue,
        List<Change> findings,
        double unexplained,
        Rest rest,
        int unconfirmed,
        int unshown) {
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
     * @param overlaps whether some of its rows count for an earlier finding instead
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
            boolean overlaps,
            Span span,
            double pValue,
            OptionalDouble holdoutP) {
        public boolean cutsNumbers() {
            return Symptoms.cutsNumbers(rule);
        }
    }

    /**
     * The rows of no finding.
     *
     * @param pValue of their change, once shifts of mix are taken out
     * @param growth in a total, how their number moved, if that is no chance
     * @param isEven whether there is no finding, and every large part of the rows shows the change
     */
    public record Rest(double pValue, Span span, Optional<Growth> growth, boolean isEven) {}

    /** A number of rows on both sides, and what its change adds to a total. */
    public record Growth(Number before, Number after, double contribution) {}

    public double change() {
        return after - before;
    }

    /** The same change with other findings, which may overlap and so need not add up. */
    public Changes with(List<Change> others) {
        return new Changes(before, after, pValue, others, unexplained, rest, unconfirmed, unshown);
    }
}
