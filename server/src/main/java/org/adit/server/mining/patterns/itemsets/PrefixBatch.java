package org.adit.server.mining.patterns.itemsets;

import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * Itemsets that a search has found, in their order and not yet expanded.
 *
 * @param prefixes for each its count, the number of its items and of its optional ones, and then those
 * @param sets how many they stand for, at most
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record PrefixBatch(int task, int[] prefixes, long sets) {
    static final int HEAD = 3;

    void list(SetFilter filter, PrefixExpander expander) {
        for (int at = 0; at < prefixes.length; at += HEAD + prefixes[at + 1] + prefixes[at + 2]) {
            int fixed = prefixes[at + 1];
            expander.load(prefixes, at + HEAD, fixed, prefixes, at + HEAD + fixed, prefixes[at + 2], prefixes[at]);
            expander.list(filter.minLength(), filter.maxLength());
        }
    }
}
