package org.adit.protocol.primitives;

/** Asks for the values that one bin of a column holds in a leaf. The bin is not {@link Bins#MISSING}. */
public record LeafBin(int leaf, String column, int bin) {}
