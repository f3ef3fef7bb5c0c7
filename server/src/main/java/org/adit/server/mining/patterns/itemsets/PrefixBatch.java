package org.adit.server.mining.patterns.itemsets;

import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * Itemsets that a search has found, in their order and not yet expanded.
 *
 * @param prefixes for each its count, the number of its items and of its optional ones, and then those. One with
 *     {@link Subsets} has their number negated for a count, and goes on with their width, items, masks and counts.
 * @param sets how many they stand for, at most
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record PrefixBatch(int task, int[] prefixes, long sets) {
    static final int HEAD = 3;

    void list(SetFilter filter, PrefixExpander expander) {
        Subsets subsets = expander.spare;
        for (int at = 0; at < prefixes.length; ) {
            int head = prefixes[at];
            int fixed = prefixes[at + 1];
            int optionals = prefixes[at + 2];
            expander.load(prefixes, at + HEAD, fixed, prefixes, at + HEAD + fixed, optionals);
            at += HEAD + fixed + optionals;
            if (head >= 0) {
                subsets.ofNoItem(head);
            } else {
                subsets.size = -head;
                subsets.width = prefixes[at];
                at = copy(at + 1, subsets.items, subsets.width);
                at = copy(at, subsets.masks, subsets.size);
                at = copy(at, subsets.counts, subsets.size);
            }
            expander.list(subsets, filter);
        }
    }

    private int copy(int from, int[] target, int length) {
        System.arraycopy(prefixes, from, target, 0, length);
        return from + length;
    }
}
