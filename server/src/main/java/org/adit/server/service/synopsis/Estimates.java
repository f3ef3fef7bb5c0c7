package org.adit.server.service.synopsis;

import java.util.List;
import org.adit.server.mining.synopsis.Synopsis;
import org.jspecify.annotations.Nullable;

/**
 * What {@code estimate} found.
 *
 * @param isStale whether the table has changed since the synopsis was built
 * @param answers none if only the synopsis itself was asked for
 */
record Estimates(Synopsis stored, boolean isStale, List<Answer> answers, boolean isProgressive, boolean isExported) {
    /** The stage is the stored synopsis, or the coarser one that gave this estimate. */
    record Answer(
            String condition,
            Synopsis stage,
            double estimate,
            @Nullable Double exact) {}
}
