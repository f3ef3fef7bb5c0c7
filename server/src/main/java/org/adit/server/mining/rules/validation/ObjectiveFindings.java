package org.adit.server.mining.rules.validation;

import java.util.List;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.jspecify.annotations.Nullable;

/**
 * What was found for one objective.
 *
 * @param unconfirmed how many findings the holdout or the permutations turned down
 * @param permutations how many were made
 * @param threshold the quality that only a share alpha of them reached, if they were enough to tell
 */
public record ObjectiveFindings(
        Objective objective,
        List<Entry> entries,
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
            boolean overlapping,
            @Nullable Double pValue,
            @Nullable IntervalEstimate estimate,
            @Nullable Long newRows,
            @Nullable IntervalEstimate holdout,
            @Nullable Double holdoutP,
            @Nullable Double permutationP) {}

    public List<Finding> findings() {
        return entries.stream().map(Entry::finding).toList();
    }
}
