package org.adit.server.mining.rules;

import java.util.List;
import java.util.Locale;

/** Whether to look for covers where the target is above its overall mean, below it, or either. */
public enum Direction {
    HIGH,
    LOW,
    BOTH;

    /** One beam runs for each: 1 looks up and -1 down. */
    public List<Integer> signs() {
        return switch (this) {
            case HIGH -> List.of(1);
            case LOW -> List.of(-1);
            case BOTH -> List.of(1, -1);
        };
    }

    /** As in "a higher rate". */
    public String comparison() {
        return switch (this) {
            case HIGH -> "higher";
            case LOW -> "lower";
            case BOTH -> "higher or lower";
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
