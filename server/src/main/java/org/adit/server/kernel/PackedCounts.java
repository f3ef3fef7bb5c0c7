package org.adit.server.kernel;

/**
 * Two counts in one long, so that one addition updates both: all rows in the low half, and those that are members of a
 * set in the high half.
 */
public final class PackedCounts {
    private PackedCounts() {}

    public static long rows(long packed) {
        return packed & 0xffffffffL;
    }

    public static long members(long packed) {
        return packed >>> 32;
    }

    /** Writes what each listed row adds to the two counts. */
    public static void ofEachRow(char[] rows, int count, long[] members, long[] packed) {
        for (int i = 0; i < count; i++) {
            packed[i] = 1 + (Words.bit(members, rows[i]) << 32);
        }
    }
}
