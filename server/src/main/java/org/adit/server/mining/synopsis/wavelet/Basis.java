package org.adit.server.mining.synopsis.wavelet;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A family of wavelets over any number of cells. For a power of two these are the usual ones.
 *
 * <p>The range of cells is halved again and again. Each cut has one wavelet, which is numbered by where the cut lies
 * and is zero outside the range that was cut. One more wavelet, the root, spans all cells. So only about log2(cells)
 * wavelets are not zero at any one cell.
 */
public enum Basis {
    /** Orthonormal. Number 0 is constant, and number i steps down from the cells before i to those from i. */
    HAAR {
        @Override
        int root(int cells) {
            return 0;
        }

        @Override
        public void analyse(double[] cells, double[] coefficients) {
            coefficients[0] = sum(cells, 0, cells.length, coefficients) / Math.sqrt(cells.length);
        }

        private static double sum(double[] cells, int from, int to, double[] coefficients) {
            if (to - from == 1) {
                return cells[from];
            }
            int cut = (from + to) >>> 1;
            double left = sum(cells, from, cut, coefficients);
            double right = sum(cells, cut, to, coefficients);
            coefficients[cut] = step(left, cut - from, right, to - cut);
            return left + right;
        }

        @Override
        void addCell(int cell, int cells, double weight, SparseWeights terms) {
            terms.add(0, weight / Math.sqrt(cells));
            for (int from = 0, to = cells; to - from > 1; ) {
                int cut = (from + to) >>> 1;
                terms.add(cut, weight * stepAt(cell, from, cut, to));
                from = cell < cut ? from : cut;
                to = cell < cut ? cut : to;
            }
        }

        @Override
        double[] norms(int cells) {
            return DoubleStream.generate(() -> 1).limit(cells).toArray();
        }
    },

    /**
     * Piecewise linear, for partial sums that start from 0. The last wavelet is a ramp up to 1, and each other is a hat
     * that is 1 at its cell.
     */
    LINEAR {
        @Override
        int root(int cells) {
            return cells - 1;
        }

        @Override
        public void analyse(double[] cells, double[] coefficients) {
            coefficients[cells.length - 1] = cells[cells.length - 1];
            forEachCut(
                    -1,
                    cells.length - 1,
                    (from, peak, to) -> coefficients[peak] = cells[peak]
                            - ((from < 0 ? 0 : cells[from]) * (to - peak) + cells[to] * (peak - from)) / (to - from));
        }

        @Override
        void addCell(int cell, int cells, double weight, SparseWeights terms) {
            terms.add(cells - 1, weight * (cell + 1) / cells);
            for (int from = -1, to = cells - 1; cell > from && cell < to; ) {
                int peak = (from + to) >> 1;
                terms.add(
                        peak,
                        weight
                                * (cell < peak
                                        ? (double) (cell - from) / (peak - from)
                                        : (double) (to - cell) / (to - peak)));
                from = cell < peak ? from : peak;
                to = cell < peak ? peak : to;
            }
        }

        @Override
        double[] norms(int cells) {
            double[] norms = new double[cells];
            norms[cells - 1] = Math.sqrt(cells / 3.0 + 0.5);
            forEachCut(
                    -1,
                    cells - 1,
                    (from, peak, to) -> norms[peak] = Math.sqrt((to - from) / 3.0 + 2.0 / (3 * (to - from))));
            return norms;
        }
    };

    interface Cut {
        void at(int from, int middle, int to);
    }

    /** The number of the root wavelet, which spans all cells and has no cut. */
    abstract int root(int cells);

    public abstract void analyse(double[] cells, double[] coefficients);

    /** Adds each wavelet's value at a cell, times the weight, to the terms. */
    abstract void addCell(int cell, int cells, double weight, SparseWeights terms);

    abstract double[] norms(int cells);

    /** The first few wavelets after the root, level by level. */
    int[] coarsest(int cells, int count) {
        int shift = this == LINEAR ? -1 : 0;
        Deque<int[]> ranges = new ArrayDeque<>(List.of(new int[] {0, cells}));
        int[] numbers = new int[Math.min(count, cells - 1)];
        for (int found = 0; found < numbers.length; ) {
            int[] range = ranges.remove();
            if (range[1] - range[0] > 1) {
                int cut = (range[0] + range[1]) >>> 1;
                numbers[found++] = cut + shift;
                ranges.add(new int[] {range[0], cut});
                ranges.add(new int[] {cut, range[1]});
            }
        }
        return numbers;
    }

    static void forEachCut(int from, int to, Cut cut) {
        if (to - from > 1) {
            int middle = (from + to) >> 1;
            cut.at(from, middle, to);
            forEachCut(from, middle, cut);
            forEachCut(middle, to, cut);
        }
    }

    /** The Haar coefficient of two neighbouring runs of cells with these sums. */
    static double step(double left, int leftCells, double right, int rightCells) {
        return (left * rightCells - right * leftCells)
                / Math.sqrt((double) leftCells * rightCells * (leftCells + rightCells));
    }

    /**
     * Adds each Haar wavelet's sum up to a position. That is zero except on the path to the position, by Lemma 7.3 of
     * Wang's thesis.
     */
    static void addPrefix(double position, int cells, double weight, SparseWeights terms) {
        terms.add(0, weight * position / Math.sqrt(cells));
        for (int from = 0, to = cells; to - from > 1 && position > from && position < to; ) {
            int cut = (from + to) >>> 1;
            terms.add(cut, weight * stepUpTo(position, from, cut, to));
            from = position < cut ? from : cut;
            to = position < cut ? cut : to;
        }
    }

    /** A Haar wavelet's value in one cell of its range. */
    static double stepAt(int cell, int from, int cut, int to) {
        return step(cell < cut ? 1 : 0, cut - from, cell < cut ? 0 : 1, to - cut);
    }

    /** A Haar wavelet's sum up to a position in its range. */
    static double stepUpTo(double position, int from, int cut, int to) {
        return step(Math.min(position, cut) - from, cut - from, Math.max(0, position - cut), to - cut);
    }
}
