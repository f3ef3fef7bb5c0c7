package org.adit.server.engine.histogram;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;

/**
 * Ascending values with their amounts in each lane. A value is a code in the dictionary of some segment, and stays encoded
 * until it is asked for.
 */
final class CountedValues {
    private final Histogram histogram;
    private final int[] codes;
    private final IntFunction<Dictionary> dictionaries;

    CountedValues(Histogram histogram, int[] codes, IntFunction<Dictionary> dictionaries) {
        this.histogram = histogram;
        this.codes = codes;
        this.dictionaries = dictionaries;
    }

    ValueCounts toValueCounts() {
        return new ValueCounts(histogram, i -> dictionaries.apply(i).value(codes[i]));
    }

    /** The values of both, with the figures of a value that both have added up. */
    CountedValues plus(CountedValues other) {
        int size = histogram.size();
        int otherSize = other.histogram.size();
        if (size == 0 || otherSize == 0) {
            return size == 0 ? other : this;
        }
        int[] merged = new int[size + otherSize];
        long[][] lanes = new long[histogram.lanes()][merged.length];
        Dictionary[] sources = new Dictionary[merged.length];
        int length = 0;
        for (int mine = 0, theirs = 0; mine < size || theirs < otherSize; length++) {
            int order = mine == size
                    ? 1
                    : theirs == otherSize
                            ? -1
                            : Dictionaries.compare(
                                    dictionaries.apply(mine),
                                    codes[mine],
                                    other.dictionaries.apply(theirs),
                                    other.codes[theirs]);
            sources[length] = order <= 0 ? dictionaries.apply(mine) : other.dictionaries.apply(theirs);
            merged[length] = order <= 0 ? codes[mine] : other.codes[theirs];
            for (int lane = 0; lane < lanes.length; lane++) {
                lanes[lane][length] = (order <= 0 ? histogram.amount(lane, mine) : 0)
                        + (order >= 0 ? other.histogram.amount(lane, theirs) : 0);
            }
            mine += order <= 0 ? 1 : 0;
            theirs += order >= 0 ? 1 : 0;
        }
        for (int lane = 0; lane < lanes.length; lane++) {
            lanes[lane] = Arrays.copyOf(lanes[lane], length);
        }
        return new CountedValues(new Histogram(lanes), merged, i -> sources[i]);
    }
}
