package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.server.mining.Best;
import org.adit.server.mining.synopsis.SynopsisInput;

/**
 * Finds the most important Haar coefficients of a cube from only the cells that hold a row, for cubes that are far too
 * large to lay out.
 *
 * <p>The cells are a list of {@link SparseEntries}, which a {@link SparseHaarPass} transforms along one dimension after
 * another. A pass can multiply the entries by the logarithm of its dimension's size, so each drops its smallest
 * results. That keeps memory in proportion to the cells with rows, and makes the result approximate.
 *
 * <p>A coefficient's importance is what it can be expected to add to a query on a few dimensions. Dropping entries on
 * the way loses the coefficients that become large only once many cells have been added up. So those that vary in only
 * one or two dimensions, which matter most, are computed from the cube's projections onto each dimension and each pair.
 * The time for that grows with the square of the dimensions.
 */
final class SparseCube {
    private static final int MIN_KEPT = 1 << 18;

    /** The number of dimensions that a typical query tests. */
    private static final double TESTED_DIMENSIONS = 2;

    private final SynopsisInput input;
    private final int[] cells;
    private final int wanted;

    /**
     * A factor for each dimension and wavelet. Entries are held multiplied by these, so that their magnitude is their
     * importance.
     */
    private final double[][] factors;

    private final Best<Coefficient> best;
    private final SparseEntries filled;

    SparseCube(SynopsisInput input, List<Scale> scales, int wanted) {
        this.input = input;
        this.cells = WaveletModel.cellsOf(scales);
        this.wanted = wanted;

        this.best = new Best<>(wanted, Coefficient.IMPORTANT_FIRST);
        this.filled = new SparseEntries(cells.length, 0);
        input.forEachCell(scales.stream().map(Scale::axis).toList(), (cell, amount) -> {
            int added = filled.add(amount);
            for (int dimension = 0; dimension < cells.length; dimension++) {
                filled.numbers[dimension][added] = (char) scales.get(dimension).cellOf(cell.group(dimension));
            }
        });
        this.factors = IntStream.range(0, cells.length)
                .mapToObj(
                        dimension -> factorsOf(sharesOf(dimension), scales.get(dimension) instanceof CategoricalScale))
                .toArray(double[][]::new);
    }

    /** How likely a query is to name each cell: half by what the cell holds, and half evenly. */
    private double[] sharesOf(int dimension) {
        double[] amounts = new double[cells[dimension]];
        for (int entry = 0; entry < filled.size; entry++) {
            amounts[filled.numbers[dimension][entry]] += Math.abs(filled.values[entry]);
        }
        double whole = Math.max(Double.MIN_NORMAL, Arrays.stream(amounts).sum());
        return Arrays.stream(amounts)
                .map(amount -> (amount / whole + 1.0 / amounts.length) / 2)
                .toArray();
    }

    /**
     * For each wavelet, the root mean square of its sum over a random query. Such a query names one value of text, or
     * is a range that ends at one cell.
     */
    private double[] factorsOf(double[] shares, boolean isCategorical) {
        int count = shares.length;
        double tested = Math.min(0.8, TESTED_DIMENSIONS / cells.length);
        double root = count * (1 - tested + tested / 6);
        double[] relative = new double[count];
        relative[0] = Math.sqrt(count);
        Basis.forEachCut(0, count, (from, cut, to) -> {
            double square = 0;
            for (int cell = from; cell < to; cell++) {
                double sum =
                        isCategorical ? Basis.stepAt(cell, from, cut, to) : Basis.stepUpTo(cell + 1, from, cut, to);
                square += shares[cell] * sum * sum;
            }
            relative[cut] = Math.sqrt(tested * square * count / root);
        });
        return relative;
    }

    /** The wanted coefficients other than the root, the most important first. */
    List<Coefficient> mostImportant() {
        for (int first = 0; first < cells.length; first++) {
            collect(1, first);
            for (int second = first + 1; second < cells.length; second++) {
                collect(2, first, second);
            }
            input.reporter().progress("Projecting", first + 1, cells.length);
        }
        if (cells.length > 2) {
            collect(3, IntStream.range(0, cells.length).toArray());
        }
        return best.inOrder();
    }

    /**
     * Transforms the projection onto these dimensions, and considers its coefficients that vary in at least {@code
     * fewestCuts} of them.
     */
    private void collect(int fewestCuts, int... dimensions) {
        SparseEntries entries = filled.projected(dimensions);
        int limit = Math.max(Math.max(MIN_KEPT, entries.size), 4 * wanted);
        for (int i = dimensions.length - 1; i >= 0; i--) {
            input.workers().cancellation().check();
            entries = new SparseHaarPass(entries, i, factors[dimensions[i]]).keep(limit);
            // This dimension now changes slowest, and the one before it fastest.
            entries.sortBy(i);
        }
        for (int entry = 0; entry < entries.size; entry++) {
            Coefficient weakest = best.last();
            if (weakest == null || Math.abs(entries.values[entry]) >= weakest.importance) {
                int[] position = new int[cells.length];
                for (int i = 0; i < dimensions.length; i++) {
                    position[dimensions[i]] = entries.numbers[i][entry];
                }
                if (Arrays.stream(position).filter(number -> number > 0).count() >= fewestCuts) {
                    double value = IntStream.range(0, cells.length)
                            .mapToDouble(dimension -> factors[dimension][position[dimension]])
                            .reduce(entries.values[entry], (a, b) -> a / b);
                    best.offer(new Coefficient(position, value, Math.abs(entries.values[entry])));
                }
            }
        }
    }
}
