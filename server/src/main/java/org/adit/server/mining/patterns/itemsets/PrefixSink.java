package org.adit.server.mining.patterns.itemsets;

/** Takes what one thread's search finds. */
interface PrefixSink {
    /** Takes the prefix's items with each subset of its optional ones, which all have this count. */
    void accept(Prefix prefix, int count);

    /** The same for the prefix with each of the subsets added. The prefix is left as it was. */
    default void accept(Prefix prefix, Subsets subsets) {
        prefix.forEach(subsets, count -> accept(prefix, count));
    }

    /** Sets with a lower count are of no interest. It may rise during the search. */
    default int minCount() {
        return 0;
    }

    /** False if no set of at most this count and at least this length is of interest. */
    default boolean wants(int count, int length) {
        return true;
    }
}
