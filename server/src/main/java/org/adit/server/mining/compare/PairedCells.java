package org.adit.server.mining.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CellFigures;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/** The cells of all columns together that have rows in each of two covers, each as a {@link Shift} from the one to the other. */
final class PairedCells {
    /** Axes are dropped until a larger table has at most this many cells. */
    static final long MAX_CELLS = 200_000;

    /** Below this precision, a cell's score is too coarse to be normal. */
    private static final double MIN_PRECISION = 2;

    /** This share of each side's rows must be in cells that the other side has too. */
    private static final double SHARED_ROWS = 0.7;

    /** The mean squared score of the cells' sizes, each counting at most 2. Rows that are drawn at random have 0.74. */
    private static final double LIKE_SIZES = 0.35;

    /** Fewer rows than this tell too little of their own spread. */
    private static final int MANY_ROWS = 100;

    private final TwoSides sides;
    private final List<Axis> axes;
    private final Map<Cover, Map<List<Integer>, Figures>> known = new HashMap<>();

    PairedCells(TwoSides sides, List<Attribute> attributes) {
        this.sides = sides;
        long rows = sides.metric().data().table().rows();
        this.axes = new ArrayList<>(CellFigures.axesAmong(attributes, rows));
        while (rows > MAX_CELLS
                && axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b) > MAX_CELLS / 10.0) {
            axes.removeLast();
        }
    }

    Map<List<Integer>, Figures> cellsOf(Cover rows) {
        return axes.isEmpty()
                ? Map.of()
                : known.computeIfAbsent(
                        rows,
                        cover -> CellFigures.of(
                                sides.metric().data(),
                                sides.metric().rowsOf(cover),
                                axes,
                                sides.objective().lanes()));
    }

    /** Whether the cells have about as many rows on both sides, as those of a report do and a log's do not. */
    boolean haveLikeSizes() {
        if (axes.isEmpty()) {
            return false;
        }
        Map<List<Integer>, Figures> earlier = sizesOn(sides.first());
        Map<List<Integer>, Figures> later = sizesOn(sides.second());
        List<List<Integer>> shared = inBoth(earlier, later);
        double before = rowsIn(earlier, shared);
        double after = rowsIn(later, shared);
        if (before < SHARED_ROWS * rowsIn(earlier, earlier.keySet())
                || after < SHARED_ROWS * rowsIn(later, later.keySet())) {
            return false;
        }
        double factor = after / before;
        return shared.stream()
                        .mapToDouble(cell -> {
                            double from = rowsIn(earlier, List.of(cell));
                            double to = rowsIn(later, List.of(cell));
                            return Math.min(2, Math.pow(to - factor * from, 2) / (factor * (from + to)));
                        })
                        .average()
                        .orElse(1)
                <= LIKE_SIZES;
    }

    /** Whether there are many rows, and most lie in cells that the other side lacks, as those of a log with many columns do. */
    boolean areMostlyUnpaired() {
        if (sides.objective().ofRows().total().rows() < MANY_ROWS) {
            return false;
        }
        Map<List<Integer>, Figures> earlier = cellsOf(sides.first());
        Map<List<Integer>, Figures> later = cellsOf(sides.second());
        List<List<Integer>> shared = inBoth(earlier, later);
        return 2 * rowsIn(earlier, shared) <= rowsIn(earlier, earlier.keySet())
                && 2 * rowsIn(later, shared) <= rowsIn(later, later.keySet());
    }

    /** Without regard to weights. */
    private Map<List<Integer>, Figures> sizesOn(Cover side) {
        return CellFigures.of(
                sides.metric().observations().table(), sides.metric().rowsOf(side), axes, Lanes.ROWS);
    }

    private static List<List<Integer>> inBoth(Map<List<Integer>, Figures> earlier, Map<List<Integer>, Figures> later) {
        return earlier.keySet().stream().filter(later::containsKey).toList();
    }

    private static double rowsIn(Map<List<Integer>, Figures> cells, Collection<List<Integer>> chosen) {
        return chosen.stream()
                .mapToDouble(cell -> (double) requireNonNull(cells.get(cell)).rows())
                .sum();
    }

    /** Of the metric, or else of its denominator. */
    Map<List<Integer>, Shift> between(Cover first, Cover second, boolean ofValues) {
        Map<List<Integer>, Figures> later = cellsOf(second);
        Map<List<Integer>, Shift> shifts = new LinkedHashMap<>();
        cellsOf(first).forEach((cell, from) -> {
            Figures to = later.get(cell);
            Shift shift = to == null ? null : ofValues ? ofValue(from, to) : ofSize(from, to);
            if (shift != null
                    && Double.isFinite(shift.change())
                    && (sides.objective().dispersionOfTrials().isEmpty() || shift.precision() >= MIN_PRECISION)) {
                shifts.put(cell, shift);
            }
        });
        return shifts;
    }

    private Shift ofValue(Figures first, Figures second) {
        Objective metric = sides.objective();
        double middle = (metric.value(first) + metric.value(second)) / 2;
        return new Shift(
                        metric.value(first),
                        metric.value(second),
                        metric.varianceAt(middle, first),
                        metric.varianceAt(middle, second))
                .inflated(sides.metric().countsPerRow(), sides.metric().countsPerRow());
    }

    private Shift ofSize(Figures first, Figures second) {
        Objective metric = sides.objective();
        double perCount = metric.denominator(metric.total())
                / metric.total().rows()
                * sides.metric().countsPerRow()
                * metric.unevenness();
        double from = metric.denominator(first);
        double to = metric.denominator(second);
        return new Shift(from, to, from * perCount, to * perCount);
    }

    /** The squared score of each cell, beyond the change that most cells have. */
    static double[] squaredScores(List<Shift> cells) {
        boolean isPositive = cells.stream().allMatch(cell -> cell.from() >= 0 && cell.to() >= 0);
        OptionalDouble factor = usualFactor(cells);
        if (isPositive && factor.isPresent()) {
            Shift usual = new Shift(1, factor.getAsDouble(), 0, 0);
            return cells.stream()
                    .mapToDouble(cell -> Math.pow(cell.scoreBeyondFactorOf(usual), 2))
                    .toArray();
        }
        Shift usual =
                new Shift(0, quantile(cells.stream().mapToDouble(Shift::change).toArray(), 0.5), 0, 0);
        return cells.stream()
                .mapToDouble(cell -> Math.pow(cell.scoreBeyond(usual), 2))
                .toArray();
    }

    /** By which the typical cell of positive values changes. */
    static OptionalDouble usualFactor(Collection<Shift> cells) {
        double[] factors = cells.stream()
                .filter(cell -> cell.from() > 0 && cell.to() > 0)
                .mapToDouble(cell -> cell.to() / cell.from())
                .toArray();
        return factors.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(quantile(factors, 0.5));
    }

    /** A variance from a quantile of so many cells may be too low by about this factor. */
    static double caution(int cells) {
        return 1 + 6 / Math.sqrt(cells);
    }

    static double quantile(double[] numbers, double share) {
        return Arrays.stream(numbers)
                .sorted()
                .skip((long) (share * numbers.length))
                .findFirst()
                .orElseThrow();
    }
}
