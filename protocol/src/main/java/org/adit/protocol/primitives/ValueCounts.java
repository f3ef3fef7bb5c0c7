package org.adit.protocol.primitives;

import java.util.function.IntFunction;
import org.adit.protocol.Value;

/**
 * The values that occur in one bin inside a cover, ascending. Entry {@code i} of the histogram belongs to {@code
 * value(i)}; values are decoded on demand because a search reads few of them.
 */
public record ValueCounts(Histogram histogram, IntFunction<Value> values) {
    public int size() {
        return histogram.size();
    }

    public Value value(int index) {
        return values.apply(index);
    }
}
