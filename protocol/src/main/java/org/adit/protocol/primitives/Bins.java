package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.Value;

/**
 * The groups that a column's histograms count. Bin {@link #MISSING} holds the rows without a value. Bins from 1 up hold
 * disjoint, ascending ranges of values; in a column with few values each holds one.
 */
public record Bins(List<Range> ranges) {
    public static final int MISSING = 0;

    /** Into how many ranges {@link Primitives#leafSlices} cuts a bin. */
    public static final int SLICES = 16;

    public Bins {
        ranges = List.copyOf(ranges);
    }

    /** The number of bins, {@link #MISSING} included. */
    public int size() {
        return ranges.size() + 1;
    }

    public Range range(int bin) {
        return ranges.get(bin - 1);
    }

    /** The first bin that reaches up to the value, or {@link #size} if none does. */
    public int ceiling(Value value) {
        int low = 1;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (range(middle).high().compareTo(value) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * The values of one bin, both ends included.
     *
     * @param maxRowsPerValue no value of the bin is in more rows of the table than this
     */
    public record Range(Value low, Value high, long maxRowsPerValue) {
        public boolean isSingleValue() {
            return low.equals(high);
        }
    }
}
