package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.stream.LongStream;

/** Packs the position of a coefficient into as few 64-bit numbers as its dimensions allow. */
final class PositionPacker {
    private final int[] cells;

    /** The number that holds each dimension. */
    private final int[] word;

    PositionPacker(int[] cells) {
        this.cells = cells;
        this.word = new int[cells.length];
        long product = cells[0];
        for (int dimension = 1; dimension < cells.length; dimension++) {
            boolean fits = product <= Long.MAX_VALUE / cells[dimension];
            word[dimension] = word[dimension - 1] + (fits ? 0 : 1);
            product = (fits ? product : 1) * cells[dimension];
        }
    }

    int numbers() {
        return word[word.length - 1] + 1;
    }

    LongStream pack(int[] position) {
        long[] packed = new long[numbers()];
        for (int dimension = 0; dimension < cells.length; dimension++) {
            packed[word[dimension]] = packed[word[dimension]] * cells[dimension] + position[dimension];
        }
        return Arrays.stream(packed);
    }

    /** The inverse of {@link #pack}. Overwrites its argument. */
    int[] unpack(long... packed) {
        int[] position = new int[cells.length];
        for (int dimension = cells.length - 1; dimension >= 0; dimension--) {
            position[dimension] = Math.floorMod(packed[word[dimension]], cells[dimension]);
            packed[word[dimension]] /= cells[dimension];
        }
        return position;
    }
}
