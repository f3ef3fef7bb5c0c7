package org.adit.server.mining.synopsis.wavelet;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.synopsis.Method;
import org.adit.server.mining.synopsis.SynopsisInput;

/**
 * Builds a wavelet histogram or cube that stores at most a given count of numbers.
 *
 * <p>{@link ScaleChooser} first divides each column into cells. What follows depends on the method:
 *
 * <ul>
 *   <li>A histogram sums the rows into a {@link DenseCube}, turns that into partial sums, and transforms it along each
 *       dimension. It keeps the largest coefficients, or those that {@link GreedyPruner} chooses among them.
 *   <li>A dense cube does the same with the logarithms of the partial sums, and keeps the largest coefficients.
 *   <li>A sparse cube transforms only the cells that have rows, and without partial sums; see {@link SparseCube}.
 * </ul>
 *
 * <p>The first two take time and space for every cell, which is the product over all columns, and are refused beyond a
 * limit. The sparse cube takes them for the cells that have rows.
 */
public final class WaveletBuilder {
    private static final int HISTOGRAM_CELLS = 1 << 18;
    private static final int CUBE_CELLS = 1 << 24;

    private final SynopsisInput input;
    private final Method method;
    private final int size;
    private final List<Scale> scales;

    /** {@code resolution} is the most cells of a column of numbers, or 0 to leave that to the method. */
    public WaveletBuilder(SynopsisInput input, Method method, int size, int resolution) {
        this.input = input;
        this.method = method;
        this.size = size;
        this.scales = ScaleChooser.of(
                input,
                size,
                resolution > 0
                        ? new ScaleChooser.CellLimits(resolution, resolution, Double.POSITIVE_INFINITY)
                        : method == Method.SPARSE_CUBE
                                ? new ScaleChooser.CellLimits(
                                        Math.max(1 << 12, size / 2),
                                        Math.clamp(size / 16, 32, 256),
                                        Double.POSITIVE_INFINITY)
                                : new ScaleChooser.CellLimits(
                                        Scale.MAX_CELLS,
                                        Math.max(1 << 12, size),
                                        Math.max(size, method.isHistogram() ? HISTOGRAM_CELLS : CUBE_CELLS)));
    }

    /** The number of cells in the cube, with or without rows. */
    public double cells() {
        return scales.stream().mapToDouble(Scale::cells).reduce(1, (a, b) -> a * b);
    }

    /** {@code memory} allocates the bytes of a dense cube, and must return them zeroed. */
    public WaveletModel build(Pruning pruning, Loss loss, LongFunction<MemorySegment> memory) {
        if (method != Method.SPARSE_CUBE && cells() > Limits.MAX_DENSE_CELLS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    String.format(
                            Locale.ROOT,
                            "a %s of these columns has %.3g cells, and the limit is %,d; give --method sparse-cube, which holds only the cells that have a row, or fewer --columns",
                            method.isHistogram() ? "histogram" : "dense cube",
                            cells(),
                            Limits.MAX_DENSE_CELLS));
        }
        int wanted = Math.floorDiv(
                size - WaveletModel.fixedNumbers(method, scales), WaveletModel.numbersPerCoefficient(scales));
        if (wanted < 1) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--size is too small for " + Wording.count(scales.size(), "column") + "; give at least "
                            + (12 * scales.size() + 4));
        }
        double total = input.answers(List.of(Cover.ALL))[0];
        if (method == Method.SPARSE_CUBE) {
            Coefficient root = WaveletModel.root(method, scales, WaveletModel.rootValue(method, scales, total));
            return new WaveletModel(
                    method,
                    scales,
                    total,
                    Stream.concat(Stream.of(root), new SparseCube(input, scales, wanted).mostImportant().stream())
                            .toList());
        }
        DenseCube cube = new DenseCube(input, scales, memory);
        cube.accumulate();
        Basis basis = WaveletModel.basisOf(method);
        int[] cells = WaveletModel.cellsOf(scales);
        GreedyPruner.Points points = method.isHistogram() && pruning != Pruning.LARGEST && wanted <= Pruning.MAX_GREEDY
                ? new GreedyPruner.Points(cube, cells)
                : null;
        if (method == Method.DENSE_CUBE) {
            cube.takeLogarithms();
        }
        cube.alongEachDimension(basis::analyse);
        IntFunction<WaveletModel> keeping = count -> {
            List<Coefficient> largest = cube.largest(points == null ? count : GreedyPruner.poolFor(count), basis);
            return new WaveletModel(
                            method,
                            scales,
                            total,
                            points == null || largest.size() <= count + 1
                                    ? largest
                                    : new GreedyPruner(basis, cells, points, largest, loss)
                                            .prune(
                                                    pruning,
                                                    count,
                                                    input.workers().cancellation()))
                    .coarsestFirst();
        };
        WaveletModel model = keeping.apply(wanted);
        // Positions that need no storing leave room for more coefficients.
        int spare = (size - model.numbers()) / model.numbersPerCoefficient();
        for (int more = spare; more > 0 && model.coefficients() == wanted + 1 && wanted + 1 < cells(); more /= 2) {
            WaveletModel larger = keeping.apply(wanted + more);
            if (larger.numbers() <= size) {
                return larger;
            }
        }
        return model;
    }
}
