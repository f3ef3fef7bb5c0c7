package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;

/** The cells or coefficients of a sparse cube that are not 0, with an array for each dimension. */
final class SparseEntries {
    char[][] numbers;
    double[] values;
    int size;

    SparseEntries(int dimensions, int capacity) {
        numbers = new char[dimensions][capacity];
        values = new double[capacity];
    }

    /** Adds an entry and returns its index. The caller fills in its position. */
    int add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2 + 16);
            Arrays.setAll(numbers, dimension -> Arrays.copyOf(numbers[dimension], values.length));
        }
        values[size] = value;
        return size++;
    }

    /** A copy with only some dimensions, sorted by them, in which entries at one position are added up. */
    SparseEntries projected(int... dimensions) {
        SparseEntries copy = new SparseEntries(dimensions.length, 0);
        Arrays.setAll(copy.numbers, i -> numbers[dimensions[i]]);
        copy.values = values;
        copy.size = size;
        for (int dimension = dimensions.length - 1; dimension >= 0; dimension--) {
            copy.sortBy(dimension);
        }
        int kept = 0;
        for (int entry = 1; entry < size; entry++) {
            if (copy.agree(kept, entry, -1)) {
                copy.values[kept] += copy.values[entry];
            } else {
                copy.values[++kept] = copy.values[entry];
                for (char[] column : copy.numbers) {
                    column[kept] = column[entry];
                }
            }
        }
        copy.size = Math.min(size, kept + 1);
        return copy;
    }

    /** Whether two entries have the same position in all dimensions but the ignored one. */
    boolean agree(int a, int b, int ignored) {
        for (int dimension = 0; dimension < numbers.length; dimension++) {
            if (numbers[dimension][a] != numbers[dimension][b] && dimension != ignored) {
                return false;
            }
        }
        return true;
    }

    /** A stable counting sort, into new arrays. */
    void sortBy(int dimension) {
        char[] keys = numbers[dimension];
        int[] next = new int[Scale.MAX_CELLS + 2];
        for (int entry = 0; entry < size; entry++) {
            next[keys[entry] + 1]++;
        }
        for (int key = 1; key < next.length; key++) {
            next[key] += next[key - 1];
        }
        int[] places = new int[size];
        double[] moved = new double[size];
        for (int entry = 0; entry < size; entry++) {
            places[entry] = next[keys[entry]]++;
            moved[places[entry]] = values[entry];
        }
        values = moved;
        for (int other = 0; other < numbers.length; other++) {
            char[] column = new char[size];
            for (int entry = 0; entry < size; entry++) {
                column[places[entry]] = numbers[other][entry];
            }
            numbers[other] = column;
        }
    }
}
