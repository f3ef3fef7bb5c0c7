package org.adit.server.mining.synopsis.wavelet;

/** The four ways to choose m coefficients, in the order of section 4.2.4 of Wang's thesis. */
public enum Pruning {
    LARGEST,
    /** Start from the largest, and then add the best and drop the least useful in turn. */
    SWAP,
    /** Start from the m/2 largest, and add the best. */
    GROW,
    /** Start from the 2m largest, and drop the least useful. */
    SHRINK;

    /** The greedy ways take time with the cube of m. */
    public static final int MAX_GREEDY = 512;
}
