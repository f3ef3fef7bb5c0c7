package org.adit.protocol.primitives;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * Asks for the values that one bin of a column holds in a leaf. The bin is not {@link Bins#MISSING}.
 *
 * <p>Only the values in some of its {@link Primitives#leafSlices slices} may be needed, both ends included. The answer then has
 * either exactly those, or the whole bin.
 */
public record LeafBin(int leaf, String column, int bin, int firstSlice, int lastSlice) {
    public LeafBin {
        if (firstSlice < 0 || firstSlice > lastSlice || lastSlice >= Bins.SLICES) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "a bin has no slices from " + firstSlice + " to " + lastSlice);
        }
    }

    /** The whole bin. */
    public LeafBin(int leaf, String column, int bin) {
        this(leaf, column, bin, 0, Bins.SLICES - 1);
    }
}
