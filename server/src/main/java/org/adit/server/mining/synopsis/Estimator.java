package org.adit.server.mining.synopsis;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.condition.Condition;

/** The numbers of a synopsis, and how they answer. Immutable. */
public interface Estimator {
    /** The rows, or the measure's sum, that meet all of some conditions on its columns. It may be out of range. */
    double estimate(List<Condition> conditions);

    /** Why estimates with this condition may be far off, whatever the size. */
    default Optional<String> caveat(Condition condition) {
        return Optional.empty();
    }

    /** All that it stores and its answers depend on. */
    int numbers();

    /** Its parts, as cells that the protocol's typed form can hold. */
    List<?> encode();
}
