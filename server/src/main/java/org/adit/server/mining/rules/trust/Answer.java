package org.adit.server.mining.rules.trust;

import java.util.List;
import org.adit.server.mining.rules.Finding;
import org.adit.server.mining.rules.Target;
import org.jspecify.annotations.Nullable;

/**
 * What was found for one target.
 *
 * @param unconfirmed how many findings the holdout or the permutations turned down
 * @param permutations how many were made
 * @param threshold the quality that only a share alpha of them reached, if they were enough to tell
 */
public record Answer(
        Target target,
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
            Evidence.@Nullable Estimate estimate,
            @Nullable Long newRows,
            Evidence.@Nullable Estimate holdout,
            @Nullable Double holdoutP,
            @Nullable Double permutationP) {}

    public List<Finding> findings() {
        return entries.stream().map(Entry::finding).toList();
    }
}
