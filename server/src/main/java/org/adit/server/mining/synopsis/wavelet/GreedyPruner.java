package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.server.runtime.Cancellation;

/**
 * Chooses which coefficients a wavelet histogram keeps, and their values, so that it fits the true partial sums with
 * the least {@link Loss}. Keeping the largest does not achieve that: linear wavelets are not orthogonal, and most
 * losses are not the squared error.
 *
 * <p>The candidates, called the pool, are a few times as many of the largest coefficients as are wanted. The fit is
 * measured at {@link Points}. A round adds and drops candidates by {@link StepwiseRegression}, in the way that the
 * {@link Pruning} names, and then refits the chosen values by iteratively reweighted least squares, whose weights make
 * the squared error stand for the wanted loss. The best fit by that loss is kept, so at those points the result is
 * never worse than the largest coefficients.
 *
 * <p>Memory grows with the square of the pool and time with its cube, which is why {@link Pruning#MAX_GREEDY} limits
 * it.
 */
final class GreedyPruner {
    private static final int MAX_POINTS = 1 << 15;
    private static final int SMALL = 128;

    private final Loss loss;
    private final List<Coefficient> pool;
    private final double[] exact;

    /** For each point, the coefficients that reach it and their weights. */
    private final SparseWeights[] rows;

    /** What the root adds at each point where its value is given, and else 0. */
    private final double[] offsets;

    private final boolean fitsRoot;
    private double[] best;
    private double bestLoss = Double.POSITIVE_INFINITY;

    /** Cells at which the partial sums are compared. */
    static final class Points {
        final List<int[]> positions;
        final double[] sums;

        /**
         * Takes all cells if they are few or in one dimension. Otherwise it draws a sample in which a dimension is
         * often at its last cell, as in a query that does not test it.
         */
        Points(DenseCube partialSums, int[] cells) {
            SplittableRandom random = new SplittableRandom(1);
            PositionPacker packing = new PositionPacker(cells);
            positions = cells.length == 1 || partialSums.size() <= MAX_POINTS
                    ? LongStream.range(0, partialSums.size())
                            .mapToObj(packing::unpack)
                            .toList()
                    : Stream.generate(() -> Arrays.stream(cells)
                                    .map(count -> random.nextInt(5) == 0 ? count - 1 : random.nextInt(count))
                                    .toArray())
                            .limit(MAX_POINTS)
                            .toList();
            sums = positions.stream()
                    .flatMapToLong(packing::pack)
                    .mapToDouble(partialSums::get)
                    .toArray();
        }
    }

    static int poolFor(int wanted) {
        return wanted <= SMALL ? 4 * wanted + 32 : 2 * wanted;
    }

    /** The pool has the root first, and then the largest. */
    GreedyPruner(Basis basis, int[] cells, Points points, List<Coefficient> pool, Loss loss) {
        this.loss = loss;
        this.pool = pool;
        this.exact = points.sums;
        this.fitsRoot = basis == Basis.HAAR;
        this.rows = new SparseWeights[exact.length];
        this.offsets = new double[exact.length];
        this.best = new double[pool.size()];
        CoefficientIndex index = new CoefficientIndex(pool, cells.length);
        IntStream.range(0, exact.length).forEach(point -> {
            SparseWeights[] terms =
                    Stream.generate(SparseWeights::new).limit(cells.length).toArray(SparseWeights[]::new);
            IntStream.range(0, cells.length)
                    .forEach(dimension -> basis.addCell(
                            points.positions.get(point)[dimension], cells[dimension], 1, terms[dimension]));
            rows[point] = new SparseWeights();
            index.visit(terms, (rank, weight) -> {
                if (rank == 0 && !fitsRoot) {
                    offsets[point] = weight * pool.getFirst().value;
                } else {
                    rows[point].add(rank, weight);
                }
            });
        });
    }

    /** Returns the root coefficient and at most {@code wanted} others. */
    List<Coefficient> prune(Pruning pruning, int wanted, Cancellation cancellation) {
        double[] estimates = consider(IntStream.range(0, pool.size())
                .mapToDouble(rank -> rank <= wanted ? pool.get(rank).value : 0)
                .toArray());
        double[] weights = IntStream.range(0, exact.length)
                .mapToDouble(point -> Math.pow(loss.factor(exact[point], exact[point]), 2))
                .toArray();
        for (int round = 0; round < (wanted <= SMALL ? 4 : 1); round++) {
            int[] chosen = choose(
                    pruning,
                    wanted,
                    new StepwiseRegression(
                            products(IntStream.range(0, pool.size()).toArray(), weights)));
            double[] closer = weights;
            for (int refit = 0; refit < (wanted <= SMALL ? 16 : 4); refit++) {
                cancellation.check();
                estimates = consider(fit(chosen, closer));
                closer = reweigh(closer, estimates, 0.02);
            }
            weights = loss.norm() == Loss.Norm.MAX ? closer : reweigh(weights, estimates, 1.0 / (round + 1));
        }
        Stream<Coefficient> others = IntStream.range(1, pool.size())
                .filter(rank -> best[rank] != 0)
                .mapToObj(rank -> pool.get(rank).withValue(best[rank]));
        return Stream.concat(
                        Stream.of(fitsRoot ? pool.getFirst().withValue(best[0]) : pool.getFirst()),
                        others.sorted(Coefficient.IMPORTANT_FIRST))
                .toList();
    }

    private int[] choose(Pruning pruning, int wanted, StepwiseRegression steps) {
        int start = pruning == Pruning.GROW ? wanted / 2 : pruning == Pruning.SHRINK ? 2 * wanted : wanted;
        IntStream.rangeClosed(0, Math.min(start, pool.size() - 1)).forEach(steps::take);
        int count = wanted + (fitsRoot ? 1 : 0);
        for (int size = steps.taken().length; size != count; size += size < count ? 1 : -1) {
            if (size > count) {
                steps.dropWorst();
            } else if (steps.takeBest() < 0) {
                break;
            }
        }
        for (int swaps = 0; pruning == Pruning.SWAP && swaps < wanted; swaps++) {
            int added = steps.takeBest();
            if (added < 0 || steps.dropWorst() == added) {
                break;
            }
        }
        return steps.taken();
    }

    private double[] fit(int[] chosen, double[] weights) {
        StepwiseRegression steps = new StepwiseRegression(products(chosen, weights));
        IntStream.range(0, chosen.length).forEach(steps::take);
        double[] values = new double[pool.size()];
        IntStream.range(0, chosen.length).forEach(i -> values[chosen[i]] = steps.value(i));
        return values;
    }

    private double[][] products(int[] chosen, double[] weights) {
        int[] columnOf = new int[pool.size()];
        Arrays.fill(columnOf, -1);
        IntStream.range(0, chosen.length).forEach(i -> columnOf[chosen[i]] = i);
        double[][] products = new double[chosen.length + 1][chosen.length + 1];
        int[] columns = new int[chosen.length + 1];
        double[] values = new double[chosen.length + 1];
        for (int point = 0; point < rows.length; point++) {
            int size = 0;
            for (int term = 0; term < rows[point].size; term++) {
                columns[size] = columnOf[rows[point].numbers[term]];
                values[size] = rows[point].weights[term];
                size += columns[size] < 0 ? 0 : 1;
            }
            columns[size] = chosen.length;
            values[size] = exact[point] - offsets[point];
            for (int i = 0; i <= size; i++) {
                for (int j = 0; j <= size; j++) {
                    products[columns[i]][columns[j]] += weights[point] * values[i] * values[j];
                }
            }
        }
        return products;
    }

    /** Keeps these values if they are the best so far, and returns their estimates. */
    private double[] consider(double[] values) {
        double[] estimates = offsets.clone();
        for (int point = 0; point < rows.length; point++) {
            for (int term = 0; term < rows[point].size; term++) {
                estimates[point] += rows[point].weights[term] * values[rows[point].numbers[term]];
            }
        }
        double achieved = loss.of(exact, estimates);
        if (achieved < bestLoss) {
            bestLoss = achieved;
            best = values;
        }
        return estimates;
    }

    /**
     * The weights of the next least-squares fit. Errors below the floor, which is a share of the mean error, weigh as
     * if they were that large. For the maximum norm this is a step of Lawson's algorithm.
     */
    private double[] reweigh(double[] old, double[] estimates, double floor) {
        double[] errors = loss.errors(exact, estimates);
        double mean =
                Math.max(Double.MIN_NORMAL, Arrays.stream(errors).average().orElseThrow());
        return IntStream.range(0, exact.length)
                .mapToDouble(point -> {
                    double error = Math.max(floor, errors[point] / mean);
                    double squared = Math.pow(loss.factor(exact[point], estimates[point]), 2);
                    return loss.norm() == Loss.Norm.MAX
                            ? old[point] * Math.sqrt(error)
                            : loss.norm() == Loss.Norm.MEAN ? squared / error : squared;
                })
                .toArray();
    }
}
