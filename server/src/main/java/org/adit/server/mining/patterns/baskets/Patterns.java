package org.adit.server.mining.patterns.baskets;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** The itemsets, rules or sequences that answer a question. They are found when they are asked for. */
public interface Patterns<T> {
    /** A list of up to this many is sorted, whether or not that was asked for. */
    int SORTED_UP_TO = 100_000;

    long NO_LIMIT = Long.MAX_VALUE;

    /**
     * Their number, or nothing if that is above the limit. A caller that gives a limit is expected to list them next,
     * so the count may keep what it finds.
     */
    Optional<BigInteger> count(long limit);

    /** The first few, in their order. */
    List<T> top(int wanted);

    /** All of them, in an order that does not depend on the threads, and with few in memory at a time. */
    Iterable<T> each();

    /** Ends a count that has passed its limit. */
    final class TooMany extends RuntimeException {
        public TooMany() {
            super(null, null, false, false);
        }
    }
}
