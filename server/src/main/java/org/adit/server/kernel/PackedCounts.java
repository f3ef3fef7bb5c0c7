package org.adit.server.kernel;

/** A count of rows and a count of class members in one long, so that one addition updates both. */
public final class PackedCounts {
    private PackedCounts() {}

    public static long rows(long packed) {
        return packed & 0xffffffffL;
    }

    public static long members(long packed) {
        return packed >>> 32;
    }

    /** Gives each listed row the tally of itself alone. */
    public static void ofEachRow(char[] rows, int count, long[] members, long[] packed) {
        for (int i = 0; i < count; i++) {
            packed[i] = 1 + (Words.bit(members, rows[i]) << 32);
        }
    }
}
