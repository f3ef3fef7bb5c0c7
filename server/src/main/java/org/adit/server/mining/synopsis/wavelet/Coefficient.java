package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.Comparator;

/**
 * A wavelet coefficient: the factor of a product of one wavelet in each dimension, and its importance for the choice of
 * which to keep.
 */
final class Coefficient {
    static final Comparator<Coefficient> BY_POSITION = (a, b) -> Arrays.compare(a.position, b.position);
    static final Comparator<Coefficient> IMPORTANT_FIRST =
            Comparator.comparingDouble((Coefficient each) -> -each.importance).thenComparing(BY_POSITION);

    /** The number of the wavelet in each dimension. */
    final int[] position;

    final double value;
    final double importance;

    Coefficient(int[] position, double value, double importance) {
        this.position = position;
        this.value = value;
        this.importance = importance;
    }

    Coefficient withValue(double other) {
        return new Coefficient(position, other, value == 0 ? importance : importance * Math.abs(other / value));
    }
}
