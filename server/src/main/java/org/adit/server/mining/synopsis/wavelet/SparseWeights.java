package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;

/** Weights for a few cells or wavelets of one dimension, ascending by number. */
final class SparseWeights {
    int[] numbers = new int[16];
    double[] weights = new double[16];
    int size;

    void add(int number, double weight) {
        int at = Arrays.binarySearch(numbers, 0, size, number);
        if (at >= 0) {
            weights[at] += weight;
        } else if (weight != 0) {
            at = -at - 1;
            if (size == numbers.length) {
                numbers = Arrays.copyOf(numbers, 2 * size);
                weights = Arrays.copyOf(weights, 2 * size);
            }
            System.arraycopy(numbers, at, numbers, at + 1, size - at);
            System.arraycopy(weights, at, weights, at + 1, size++ - at);
            numbers[at] = number;
            weights[at] = weight;
        }
    }
}
