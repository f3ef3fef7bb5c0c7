package org.adit.server.mining.patterns.sequences;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Items that follow each other more often than chance explains.
 *
 * @param count the sequences that hold them in this order
 * @param started the sequences that hold all but the last in this order
 * @param reversed the sequences that hold them in the opposite order
 * @param logP allowing for the search
 */
public record TestedOrder(List<Integer> items, int count, int started, int reversed, double logP) {
    static final Comparator<TestedOrder> CLEAREST_FIRST = Comparator.comparingDouble(TestedOrder::logP)
            .thenComparing(order -> order.items.stream().mapToInt(item -> item).toArray(), Arrays::compare);

    public double confidence() {
        return (double) count / started;
    }
}
