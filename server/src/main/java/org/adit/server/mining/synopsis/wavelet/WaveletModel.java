package org.adit.server.mining.synopsis.wavelet;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Row;
import org.adit.server.mining.synopsis.ConditionMatcher;
import org.adit.server.mining.synopsis.Estimator;
import org.adit.server.mining.synopsis.Method;

/**
 * A wavelet histogram or cube: the scale of each column and the coefficients that were kept.
 *
 * <p>A query becomes ranges of cells in each dimension. A model of partial sums reconstructs the sums at the corners of
 * those ranges, and combines them by inclusion and exclusion, so its time doubles with each column that is tested on
 * both sides. A sparse cube instead sums each wavelet over the ranges directly.
 *
 * <p>Numbers that follow from others are not stored. The first coefficient is the product of all root wavelets, so it
 * needs no position, and no value either where the total gives it. In a histogram of one column the coarsest wavelets
 * come next, and need no positions up to the first that was not kept.
 */
public final class WaveletModel implements Estimator {
    private static final int MAX_CORNERS = 1 << 16;

    private final Method method;
    private final List<Scale> scales;
    private final double total;
    private final CoefficientIndex coefficients;
    private final int limit;

    WaveletModel(Method method, List<Scale> scales, double total, List<Coefficient> ranked) {
        this(method, scales, total, new CoefficientIndex(ranked, scales.size()), ranked.size());
    }

    private WaveletModel(Method method, List<Scale> scales, double total, CoefficientIndex coefficients, int limit) {
        this.method = method;
        this.scales = scales;
        this.total = total;
        this.coefficients = coefficients;
        this.limit = limit;
    }

    static Basis basisOf(Method method) {
        return method == Method.LINEAR ? Basis.LINEAR : Basis.HAAR;
    }

    static int[] cellsOf(List<Scale> scales) {
        return scales.stream().mapToInt(Scale::cells).toArray();
    }

    private static boolean storesRoot(Method method) {
        return method == Method.HAAR || method == Method.DENSE_CUBE;
    }

    /** The numbers of a model with no coefficient but the first. */
    static int fixedNumbers(Method method, List<Scale> scales) {
        return 1
                + (storesRoot(method) ? 1 : 0)
                + scales.stream().mapToInt(Scale::numbers).sum();
    }

    static int numbersPerCoefficient(List<Scale> scales) {
        return new PositionPacker(cellsOf(scales)).numbers() + 1;
    }

    public List<Scale> scales() {
        return scales;
    }

    public int numbersPerCoefficient() {
        return numbersPerCoefficient(scales);
    }

    public int coefficients() {
        return limit;
    }

    /** The coarser model of the coefficients that are stored first. */
    public WaveletModel first(int count) {
        return new WaveletModel(method, scales, total, coefficients, Math.min(limit, count));
    }

    @Override
    public int numbers() {
        return fixedNumbers(method, scales) + (limit - 1) * numbersPerCoefficient() - impliedPositions();
    }

    private static int[] coarsest(Method method, List<Scale> scales, int count) {
        return method.isHistogram() && scales.size() == 1
                ? basisOf(method).coarsest(scales.getFirst().cells(), count)
                : new int[0];
    }

    private int impliedPositions() {
        int[] coarsest = coarsest(method, scales, limit - 1);
        return (int) IntStream.range(0, coarsest.length)
                .takeWhile(i -> coefficients.ranked().get(i + 1).position[0] == coarsest[i])
                .count();
    }

    /** The same model in the order that takes the fewest numbers. */
    WaveletModel coarsestFirst() {
        Map<Integer, Coefficient> byPosition = new HashMap<>();
        coefficients.ranked().forEach(each -> byPosition.put(each.position[0], each));
        Set<Coefficient> ordered = new LinkedHashSet<>(coefficients.ranked().subList(0, 1));
        Arrays.stream(coarsest(method, scales, limit - 1))
                .takeWhile(byPosition::containsKey)
                .forEach(position -> ordered.add(requireNonNull(byPosition.get(position))));
        ordered.addAll(coefficients.ranked());
        return new WaveletModel(method, scales, total, List.copyOf(ordered));
    }

    @Override
    public double estimate(List<Condition> conditions) {
        double[][] spans = new double[scales.size()][];
        Arrays.setAll(
                spans,
                dimension -> scales.get(dimension)
                        .spans(ConditionMatcher.on(scales.get(dimension).column(), conditions)));
        SparseWeights[] terms = new SparseWeights[spans.length];
        if (method == Method.SPARSE_CUBE) {
            Arrays.setAll(
                    terms,
                    dimension -> ofCells(spans[dimension], scales.get(dimension).cells()));
            return coefficients.sum(terms, limit);
        }
        SparseWeights[] corners = Stream.of(spans).map(WaveletModel::cornersOf).toArray(SparseWeights[]::new);
        if (Stream.of(corners).mapToDouble(each -> each.size).reduce(1, (a, b) -> a * b) > MAX_CORNERS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "this condition has more than " + Wording.count(MAX_CORNERS, "corner") + ", which is the limit for "
                            + method + "; test fewer columns, or build a sparse-cube");
        }
        return sumOfCorners(corners, terms, 0, true);
    }

    private static SparseWeights ofCells(double[] spans, int cells) {
        SparseWeights terms = new SparseWeights();
        for (int edge = 0; edge < spans.length; edge++) {
            Basis.addPrefix(spans[edge], cells, edge % 2 == 0 ? -1 : 1, terms);
        }
        return terms;
    }

    /**
     * The weights of the partial sums that add up to some spans. An edge inside a cell is interpolated between two of
     * them.
     */
    private static SparseWeights cornersOf(double[] spans) {
        SparseWeights corners = new SparseWeights();
        for (int edge = 0; edge < spans.length; edge++) {
            int whole = (int) spans[edge];
            double sign = edge % 2 == 0 ? -1 : 1;
            corners.add(whole - 1, whole == 0 ? 0 : sign * (whole + 1 - spans[edge]));
            corners.add(whole, sign * (spans[edge] - whole));
        }
        return corners;
    }

    /**
     * Adds and subtracts the partial sums at all corners, one dimension at a time. This is Theorem 6.5 of Wang's
     * thesis.
     */
    private double sumOfCorners(SparseWeights[] corners, SparseWeights[] terms, int dimension, boolean isLastCell) {
        if (dimension == corners.length) {
            double partial = isLastCell ? 0 : coefficients.sum(terms, limit);
            return isLastCell
                    ? total
                    : method == Method.DENSE_CUBE ? Math.copySign(Math.expm1(Math.abs(partial)), partial) : partial;
        }
        int cells = scales.get(dimension).cells();
        double sum = 0;
        for (int corner = 0; corner < corners[dimension].size; corner++) {
            int cell = corners[dimension].numbers[corner];
            terms[dimension] = new SparseWeights();
            basisOf(method).addCell(cell, cells, 1, terms[dimension]);
            sum += corners[dimension].weights[corner]
                    * sumOfCorners(corners, terms, dimension + 1, isLastCell && cell == cells - 1);
        }
        return sum;
    }

    @Override
    public List<?> encode() {
        PositionPacker positions = new PositionPacker(cellsOf(scales));
        List<Coefficient> kept = coefficients.ranked().subList(0, limit);
        return List.of(
                scales.stream().map(Scale::encode).toList(),
                total,
                kept.stream()
                        .skip(1L + impliedPositions())
                        .flatMapToLong(each -> positions.pack(each.position))
                        .boxed()
                        .toList(),
                kept.stream()
                        .skip(storesRoot(method) ? 0 : 1)
                        .map(each -> each.value)
                        .toList());
    }

    public static WaveletModel decode(Method method, List<ColumnInfo> columns, Row parts) {
        List<Scale> scales = IntStream.range(0, columns.size())
                .mapToObj(i -> Scale.decode(columns.get(i), parts.row(0).row(i)))
                .toList();
        double total = parts.real(1);
        PositionPacker positions = new PositionPacker(cellsOf(scales));
        long[] packed =
                parts.list(2, Long.class).stream().mapToLong(number -> number).toArray();
        Iterator<Double> values = parts.list(3, Double.class).iterator();
        List<Coefficient> ranked = new ArrayList<>(
                List.of(root(method, scales, storesRoot(method) ? values.next() : rootValue(method, scales, total))));
        for (int position : coarsest(
                method,
                scales,
                Math.max(0, parts.row(3).cells().size() - (storesRoot(method) ? 1 : 0) - packed.length))) {
            ranked.add(new Coefficient(new int[] {position}, values.next(), 0));
        }
        for (int at = 0; at < packed.length; at += positions.numbers()) {
            ranked.add(new Coefficient(
                    positions.unpack(Arrays.copyOfRange(packed, at, at + positions.numbers())), values.next(), 0));
        }
        return new WaveletModel(method, scales, total, ranked);
    }

    static double rootValue(Method method, List<Scale> scales, double total) {
        return method == Method.LINEAR
                ? total
                : scales.stream().mapToDouble(scale -> Math.sqrt(scale.cells())).reduce(total, (a, b) -> a / b);
    }

    static Coefficient root(Method method, List<Scale> scales, double value) {
        return new Coefficient(
                scales.stream()
                        .mapToInt(scale -> basisOf(method).root(scale.cells()))
                        .toArray(),
                value,
                Double.POSITIVE_INFINITY);
    }
}
