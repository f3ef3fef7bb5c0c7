package org.adit.server.mining.patterns.itemsets;

/** Moves the bits of many words to other places, with a table for each four of them. One thread uses an instance. */
final class BitMoves {
    /** Where each bit goes, as a word with one bit, or 0 to drop it. */
    final long[] targets = new long[Long.SIZE];

    private final long[] tables = new long[16 * Long.SIZE / 4];

    /** Makes the tables from the targets of so many bits. Higher bits must not occur. */
    void prepare(int bits) {
        for (int first = 0; first < bits; first += 4) {
            int table = 4 * first;
            for (int nibble = 1; nibble < 16; nibble++) {
                tables[table + nibble] = tables[table + (nibble & (nibble - 1))]
                        | targets[first + Integer.numberOfTrailingZeros(nibble)];
            }
        }
    }

    /** The eight bits from the first on, moved. */
    long ofByte(long word, int first) {
        int bits = (int) (word >>> first);
        return tables[4 * first + (bits & 15)] | tables[4 * first + 16 + ((bits >>> 4) & 15)];
    }
}
