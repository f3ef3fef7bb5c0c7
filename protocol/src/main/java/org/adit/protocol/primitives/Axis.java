package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;

/**
 * Groups a column's values as the caller chooses. Group {@code g} from 1 holds the values from {@code start(g)} up to
 * just before the next start. Group 0 holds the missing values, and any below the first start.
 */
public record Axis(String column, List<Value> starts) {
    public Axis {
        starts = List.copyOf(starts);
        for (int i = 1; i < starts.size(); i++) {
            if (starts.get(i - 1).compareTo(starts.get(i)) >= 0) {
                throw new AditException(
                        ErrorCode.BAD_ARGUMENT, "the groups of " + column + " must start at ascending values");
            }
        }
    }

    /** The number of groups, that of the missing values included. */
    public int size() {
        return starts.size() + 1;
    }

    public Value start(int group) {
        return starts.get(group - 1);
    }
}
