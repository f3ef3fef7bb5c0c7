package org.adit.server.service.search;

import java.util.Optional;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Quoting;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.rules.validation.RepeatedKeys;

/** Suggests {@code --unit} where the rows of a repeating key are alike. */
public final class UnitWarning {
    private UnitWarning() {}

    /** Returns the key that it warned of. */
    public static Optional<String> give(Population all, Reporter reporter) {
        Optional<String> key = RepeatedKeys.find(all);
        key.ifPresent(column -> reporter.warn("the rows of one " + column
                + " are alike in the target, so they are no separate observations and findings may be chance; give --unit "
                + Quoting.name(column)));
        return key;
    }
}
