package org.adit.server.engine.histogram;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;

/**
 * Ascending values with their counts and sums. A value is a code in the dictionary of some segment, and stays encoded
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
        long[] counts = new long[size + otherSize];
        long[] sums = new long[counts.length];
        int[] merged = new int[counts.length];
        Dictionary[] sources = new Dictionary[counts.length];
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
            if (order <= 0) {
                counts[length] += histogram.count(mine);
                sums[length] += histogram.sum(mine++);
            }
            if (order >= 0) {
                counts[length] += other.histogram.count(theirs);
                sums[length] += other.histogram.sum(theirs++);
            }
        }
        return new CountedValues(
                new Histogram(Arrays.copyOf(counts, length), Arrays.copyOf(sums, length)), merged, i -> sources[i]);
    }
}
