package org.adit.server.kernel;

/**
 * Some rows of a block, each with the place of its signature in a {@link CountTable}. One load then gives a kernel both,
 * which leaves it enough registers for four columns. One thread uses an instance.
 */
public final class ListedRows {
    /** The row in the low 16 bits, and its signature's first cell above them. */
    final long[] entries = new long[Words.BLOCK_ROWS];

    int count;

    /** Takes the rows with their signatures, which are in the same order. Afterwards it fits only this table. */
    public void set(char[] rows, byte[] signatures, int listed, CountTable table) {
        long stride = (long) table.stride << Character.SIZE;
        int mask = table.signatureMask;
        for (int i = 0; i < listed; i++) {
            entries[i] = (signatures[i] & mask) * stride | rows[i];
        }
        count = listed;
    }

    static long row(long entry) {
        return entry & Character.MAX_VALUE;
    }

    static long firstCell(long entry) {
        return entry >>> Character.SIZE;
    }
}
