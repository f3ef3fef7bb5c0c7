package org.adit.server.mining.rules.validation;

import java.util.List;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.jspecify.annotations.Nullable;

/**
 * What was found for one objective.
 *
 * @param reach of the separate findings, in each direction that has any
 * @param unconfirmed how many findings the holdout or the permutations turned down
 * @param permutations how many were made
 * @param threshold the quality that only a share alpha of them reached, if they were enough to tell
 */
public record ObjectiveFindings(
        Objective objective,
        Tally total,
        List<Entry> entries,
        List<Reach> reach,
        int unconfirmed,
        int permutations,
        @Nullable Double threshold) {
    /**
     * A rule, and whatever the checks say about it.
     *
     * @param overlapping whether it lies mostly within the others, or owes them most of its effect
     * @param pValue allowing for the search
     * @param newRows those in no earlier rule of its direction, overlapping ones apart
     */
    public record Entry(
            Finding finding,
            Tally tally,
            List<Alias> aliases,
            boolean overlapping,
            @Nullable Double pValue,
            @Nullable IntervalEstimate estimate,
            @Nullable Number newRows,
            @Nullable Holdout holdout,
            @Nullable Double permutationP) {}

    public List<Finding> findings() {
        return entries.stream().map(Entry::finding).toList();
    }

    /** A rule in the rows that the search never saw. Its value is null if it has none there. */
    public record Holdout(Number rows, @Nullable Double value, double pValue) {}
}
