package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** Compares values across dictionaries without decoding them. */
public final class Dictionaries {
    private Dictionaries() {}

    /** Both dictionaries are of one type. */
    public static int compare(Dictionary left, int leftCode, Dictionary right, int rightCode) {
        if (left.encoding() != right.encoding()) {
            return left.value(leftCode).compareTo(right.value(rightCode));
        }
        return switch (left.encoding()) {
            case INT64, DAYS, MICROSECONDS, MICROSECONDS_OF_DAY, BOOLEAN ->
                Long.compare(left.bits(leftCode), right.bits(rightCode));
            case FLOAT64 ->
                Double.compare(
                        Double.longBitsToDouble(left.bits(leftCode)), Double.longBitsToDouble(right.bits(rightCode)));
            case UTF8 -> compareBytes(left.text(leftCode), right.text(rightCode));
        };
    }

    private static int compareBytes(MemorySegment left, MemorySegment right) {
        long at = left.mismatch(right);
        if (at < 0 || at == left.byteSize() || at == right.byteSize()) {
            return Long.compare(left.byteSize(), right.byteSize());
        }
        return Byte.compareUnsigned(left.get(JAVA_BYTE, at), right.get(JAVA_BYTE, at));
    }

    /** The number of a dictionary's values that none of the others has. The time follows its size, not theirs. */
    public static long countNew(Dictionary added, List<Dictionary> others) {
        int[] positions = new int[others.size()];
        Arrays.fill(positions, 1);
        long count = 0;
        for (int code = 1; code <= added.size(); code++) {
            boolean known = false;
            for (int i = 0; i < positions.length && !known; i++) {
                Dictionary other = others.get(i);
                positions[i] = gallop(other, positions[i], added, code);
                known = positions[i] <= other.size() && compare(other, positions[i], added, code) == 0;
            }
            count += known ? 0 : 1;
        }
        return count;
    }

    /** The first code from {@code from} whose value is not below the wanted one. */
    private static int gallop(Dictionary searched, int from, Dictionary wanted, int code) {
        int low = from;
        int high = from;
        for (long step = 1; high <= searched.size() && compare(searched, high, wanted, code) < 0; step *= 2) {
            low = high + 1;
            high = (int) Math.min(searched.size() + 1L, high + step);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compare(searched, middle, wanted, code) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
