package org.adit.server.service.patterns;

import java.util.List;
import org.adit.server.mining.patterns.baskets.Patterns;
import org.adit.server.mining.patterns.sequences.Sequence;
import org.adit.server.mining.patterns.sequences.TestedOrder;

/** What sequences finds. In both kinds, {@code names} are those of the items. */
sealed interface SequenceFindings {
    /**
     * The frequent sequential patterns.
     *
     * @param minCount 0 if there is no threshold
     */
    record FoundSequences(
            Patterns<Sequence> all,
            Listing listing,
            Listing.Page<Sequence> page,
            List<String> names,
            int minCount,
            BasketStatistics sequences)
            implements SequenceFindings {}

    /**
     * The orders that hold beyond chance.
     *
     * @param isCapped whether the search had to raise the least count
     */
    record TestedOrders(
            Shortlist<TestedOrder> list, List<String> names, int minCount, boolean isCapped, BasketStatistics sequences)
            implements SequenceFindings {}
}
