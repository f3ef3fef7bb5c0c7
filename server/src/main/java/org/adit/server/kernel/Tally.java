package org.adit.server.kernel;

/**
 * A count of rows and a count of class members in one long, so that one addition updates both. Either half may go
 * negative while rows are being subtracted.
 */
public final class Tally {
    private Tally() {}

    public static long of(long rows, long members) {
        return rows + (members << 32);
    }

    public static long rows(long tally) {
        return (int) tally;
    }

    public static long members(long tally) {
        return (tally - rows(tally)) >> 32;
    }

    /** Gives each listed row its tally, times the sign. */
    public static void weigh(char[] rows, int count, long[] members, long sign, long[] weights) {
        for (int i = 0; i < count; i++) {
            weights[i] = sign * of(1, Words.bit(members, rows[i]));
        }
    }
}
