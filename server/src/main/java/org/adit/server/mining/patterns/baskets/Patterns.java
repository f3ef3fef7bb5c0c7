package org.adit.server.mining.patterns.baskets;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** The itemsets, rules or sequences that answer a question. They are found when they are asked for. */
public interface Patterns<T> {
    /** Up to this many are listed in order without being asked to. */
    int SORTED_UP_TO = 100_000;

    long NO_LIMIT = Long.MAX_VALUE;

    /** Their number, or nothing if that is above the limit. With a limit they are expected to be listed next. */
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
