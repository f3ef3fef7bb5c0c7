package org.adit.server.kernel;

/** A count of rows and a count of class members in one long, so that one addition updates both. */
public final class Tally {
    private Tally() {}

    public static long rows(long tally) {
        return tally & 0xffffffffL;
    }

    public static long members(long tally) {
        return tally >>> 32;
    }

    /** Gives each listed row the tally of itself alone. */
    public static void weigh(char[] rows, int count, long[] members, long[] tallies) {
        for (int i = 0; i < count; i++) {
            tallies[i] = 1 + (Words.bit(members, rows[i]) << 32);
        }
    }
}
