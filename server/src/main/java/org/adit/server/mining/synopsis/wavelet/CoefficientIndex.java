package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Some coefficients in their stored order, indexed so that a query reads only those that it has weights for. */
final class CoefficientIndex {
    private final List<Coefficient> ranked;

    /**
     * The coefficients' ranks, sorted by position. {@code numbers} has those positions, with an array for each
     * dimension.
     */
    private final int[] ranks;

    private final int[][] numbers;

    /** Takes the coefficient of a rank and the product of its weights. */
    interface Visitor {
        void visit(int rank, double weight);
    }

    CoefficientIndex(List<Coefficient> ranked, int dimensions) {
        this.ranked = ranked;
        ranks = IntStream.range(0, ranked.size())
                .boxed()
                .sorted(Comparator.comparing(ranked::get, Coefficient.BY_POSITION))
                .mapToInt(rank -> rank)
                .toArray();
        numbers = IntStream.range(0, dimensions)
                .mapToObj(dimension -> Arrays.stream(ranks)
                        .map(rank -> ranked.get(rank).position[dimension])
                        .toArray())
                .toArray(int[][]::new);
    }

    List<Coefficient> ranked() {
        return ranked;
    }

    /** The sum of the first {@code limit} coefficients, each times the product of its weights in all dimensions. */
    double sum(SparseWeights[] terms, int limit) {
        double[] sum = {0};
        visit(terms, (rank, weight) -> sum[0] += rank < limit ? weight * ranked.get(rank).value : 0);
        return sum[0];
    }

    void visit(SparseWeights[] terms, Visitor visitor) {
        visit(terms, 0, 0, ranks.length, 1, visitor);
    }

    private void visit(SparseWeights[] terms, int dimension, int from, int to, double weight, Visitor visitor) {
        if (dimension == terms.length) {
            visitor.visit(ranks[from], weight);
            return;
        }
        SparseWeights wanted = terms[dimension];
        for (int term = 0, start = from; term < wanted.size && start < to; term++) {
            start = firstAtLeast(numbers[dimension], start, to, wanted.numbers[term]);
            if (start < to && numbers[dimension][start] == wanted.numbers[term] && wanted.weights[term] != 0) {
                int end = firstAtLeast(numbers[dimension], start, to, wanted.numbers[term] + 1);
                visit(terms, dimension + 1, start, end, weight * wanted.weights[term], visitor);
                start = end;
            }
        }
    }

    static int firstAtLeast(int[] ascending, int from, int to, int wanted) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < wanted) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
