package org.adit.server.mining.synopsis;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.condition.Condition;

/** The model inside a synopsis, which estimates answers from the numbers that it stores. Immutable. */
public interface Estimator {
    /**
     * Estimates the rows that meet all these conditions, or their sum of the measure. The estimate may be negative or
     * above the total.
     */
    double estimate(List<Condition> conditions);

    /** Why estimates with this condition may be far off, whatever the size. */
    default Optional<String> caveat(Condition condition) {
        return Optional.empty();
    }

    /** The model's size: how many stored numbers its answers depend on. */
    int numbers();

    /** Its parts, as cells that the protocol's typed form can hold. */
    List<?> encode();
}
