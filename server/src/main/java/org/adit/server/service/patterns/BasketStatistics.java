package org.adit.server.service.patterns;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.itemsets.BasketCollection;

/**
 * What the baskets or sequences behind a result are like.
 *
 * @param highestCount how many of them hold the most frequent item
 * @param shape how the rows of the table make them
 */
record BasketStatistics(boolean areSequences, int size, int empty, int highestCount, BasketLayout shape) {
    static BasketStatistics of(BasketCollection baskets, BasketLayout shape) {
        return new BasketStatistics(
                false,
                baskets.size(),
                baskets.emptyOnes(),
                Arrays.stream(baskets.counts()).max().orElse(0),
                shape);
    }
}
