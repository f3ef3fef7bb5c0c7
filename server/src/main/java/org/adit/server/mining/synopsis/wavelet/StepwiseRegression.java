package org.adit.server.mining.synopsis.wavelet;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Weighted least squares in which unknowns are added to the model, and dropped from it, one at a time.
 *
 * <p>It holds the matrix of the columns' products, and applies the sweep operator to one unknown to add or drop it. A
 * sweep takes time in proportion to the matrix. Afterwards the matrix shows each unknown's fitted value, and how much
 * adding or dropping it would change the error.
 */
final class StepwiseRegression {
    /**
     * An unknown is not added if the others explain all but this share of it, because it is nearly collinear with them.
     */
    private static final double DEPENDENT = 1e-8;

    private final double[][] matrix;
    private final double[] scales;
    private final int target;
    private final BitSet taken = new BitSet();

    /**
     * Takes the products of the columns with each other and, in the last row and column, with the target. Overwrites
     * them.
     */
    StepwiseRegression(double[][] products) {
        matrix = products;
        target = products.length - 1;
        scales = IntStream.rangeClosed(0, target)
                .mapToDouble(i -> i == target ? 1 : products[i][i] > 0 ? 1 / Math.sqrt(products[i][i]) : 0)
                .toArray();
        for (int i = 0; i <= target; i++) {
            for (int j = 0; j <= target; j++) {
                matrix[i][j] *= scales[i] * scales[j];
            }
        }
    }

    void take(int unknown) {
        if (unknown >= 0 && !taken.get(unknown) && matrix[unknown][unknown] > DEPENDENT) {
            sweep(unknown);
        }
    }

    /** Adds the unknown that lowers the error most, and returns it, or -1 if none can be added. */
    int takeBest() {
        int best = IntStream.range(0, target)
                .filter(i -> !taken.get(i) && matrix[i][i] > DEPENDENT)
                .reduce((a, b) -> effect(b) > effect(a) ? b : a)
                .orElse(-1);
        take(best);
        return best;
    }

    /** Drops the unknown whose loss raises the error least, and returns it. Unknown 0 is never dropped. */
    int dropWorst() {
        int worst = taken.stream()
                .filter(i -> i > 0)
                .reduce((a, b) -> effect(b) < effect(a) ? b : a)
                .orElseThrow();
        sweep(worst);
        return worst;
    }

    private double effect(int unknown) {
        return matrix[unknown][target] * matrix[unknown][target] / Math.abs(matrix[unknown][unknown]);
    }

    private void sweep(int unknown) {
        double[] pivotRow = matrix[unknown].clone();
        double pivot = pivotRow[unknown];
        for (int i = 0; i <= target; i++) {
            double[] row = matrix[i];
            double factor = pivotRow[i] / pivot;
            if (factor != 0 && i != unknown) {
                for (int j = 0; j < row.length; j++) {
                    row[j] -= factor * pivotRow[j];
                }
            }
            row[unknown] = pivotRow[i] / Math.abs(pivot);
            matrix[unknown][i] = row[unknown];
        }
        matrix[unknown][unknown] = -1 / pivot;
        taken.flip(unknown);
    }

    int[] taken() {
        return taken.stream().toArray();
    }

    double value(int unknown) {
        return taken.get(unknown) ? matrix[unknown][target] * scales[unknown] : 0;
    }
}
