package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.adit.protocol.Limits;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/**
 * How much more, or less, figures vary from one side to the other than independent rows would make them.
 *
 * <p>Real counts vary more than a binomial does. A table with one row for each kind of thing and period varies less than its rows'
 * spread suggests, as most of that spread is the same on both sides. Both show in the cells of all columns together: in how far the
 * typical cell moves. Cells of a real cause move further, so a low quantile is taken.
 *
 * @param factor multiplies every variance
 * @param relative adds this much variance for each square of a cell's figure, as a cell's level wanders by some share of itself
 * @param typicalPrecision that of a large cell
 */
record Dispersion(double factor, double relative, double typicalPrecision, boolean isFromCells) {
    static final Dispersion NONE = new Dispersion(1, 0, 0, false);

    private static final int MIN_CELLS = 12;
    private static final int MAX_AXES = 8;
    private static final int MAX_ORDERED_VALUES = 32;
    private static final double QUANTILE = 0.4;

    /** The square that a standard normal score stays below with that chance. */
    private static final double EXPECTED_SQUARE = 0.275;

    /** Below this precision, a cell's score is too coarse to be normal. */
    private static final double MIN_PRECISION = 2;

    /** Only a table this small is taken to have one row for each cell, and only if its cells vary this much less than they might. */
    private static final long MAX_PAIRED_ROWS = 200_000;

    private static final double PAIRED = 0.1;

    /** The dispersion of the metric, and that of the denominators. */
    record Both(Dispersion ofValues, Dispersion ofShares) {}

    /** For a group of this {@link Shift#precision}. */
    double at(double precision) {
        return factor + relative * Math.min(typicalPrecision, Double.isNaN(precision) ? 0 : precision);
    }

    static Both of(TwoSides sides, List<Attribute> attributes) {
        Objective metric = sides.objective();
        OptionalDouble ofTrials = metric.dispersionOfTrials();
        Primitives data = sides.metric().data();
        if (ofTrials.isEmpty()
                && (metric.isProportion()
                        || data.table().rows() > MAX_PAIRED_ROWS
                        || sides.metric().observations().units().isPresent())) {
            return new Both(NONE, NONE);
        }
        List<Axis> axes = new ArrayList<>(attributes.stream()
                .filter(attribute -> attribute.column().distinct()
                        <= (attribute.isOrdered() ? MAX_ORDERED_VALUES : Limits.MAX_SET_VALUES))
                .sorted(Comparator.comparingLong(attribute -> attribute.column().distinct()))
                .limit(MAX_AXES)
                .map(attribute -> new Axis(
                        attribute.name(),
                        attribute.bins().ranges().stream().map(Bins.Range::low).toList()))
                .toList());
        for (; !axes.isEmpty(); axes.removeLast()) {
            List<List<Figures>> cells = pairedCells(sides, axes);
            double perRow = sides.metric().countsPerRow();
            List<Shift> values = cells.stream()
                    .map(cell -> {
                        double from = metric.value(cell.getFirst());
                        double to = metric.value(cell.getLast());
                        return new Shift(
                                from,
                                to,
                                perRow * metric.varianceAt((from + to) / 2, cell.getFirst()),
                                perRow * metric.varianceAt((from + to) / 2, cell.getLast()));
                    })
                    .filter(shift -> Double.isFinite(shift.change())
                            && (ofTrials.isEmpty() || shift.precision() >= MIN_PRECISION))
                    .toList();
            if (values.size() >= MIN_CELLS) {
                double perCount =
                        metric.denominator(metric.total()) / metric.total().rows() * perRow * metric.unevenness();
                List<Shift> sizes = cells.stream()
                        .map(cell -> {
                            double from = metric.denominator(cell.getFirst());
                            double to = metric.denominator(cell.getLast());
                            return new Shift(from, to, from * perCount, to * perCount);
                        })
                        .filter(shift -> ofTrials.isEmpty() || shift.precision() >= MIN_PRECISION)
                        .toList();
                return ofTrials.isPresent()
                        ? new Both(wandering(values), wandering(sizes))
                        : new Both(paired(values), metric.unevenness() > 1 ? paired(sizes) : NONE);
            }
            if (ofTrials.isEmpty()) {
                break;
            }
        }
        // Without cells to learn from, uneven rows are the observations.
        double factor = ofTrials.orElse(1);
        return new Both(
                new Dispersion(factor, 0, 0, false),
                new Dispersion(
                        factor > 1
                                ? (double) metric.total().rows()
                                        / sides.metric().rowsIn(Cover.ALL).doubleValue()
                                : 1,
                        0,
                        0,
                        false));
    }

    /** The figures on both sides of each cell that has rows on both. */
    private static List<List<Figures>> pairedCells(TwoSides sides, List<Axis> axes) {
        Lanes lanes = sides.objective().lanes();
        Map<List<Integer>, List<Figures>> cells = new LinkedHashMap<>();
        for (Cover side : List.of(sides.first(), sides.second())) {
            sides.metric()
                    .data()
                    .cells(
                            new CellScan(sides.metric().rowsOf(side), axes, null),
                            List.of(Grouping.of(
                                    IntStream.range(0, axes.size()).boxed().toList(), Grouping.Method.HASH)),
                            lanes,
                            (cursor, only) -> {
                                while (cursor.next()) {
                                    cells.computeIfAbsent(
                                                    IntStream.range(0, axes.size())
                                                            .mapToObj(cursor::group)
                                                            .toList(),
                                                    absent -> new ArrayList<>())
                                            .add(Figures.of(IntStream.range(0, lanes.size())
                                                    .mapToLong(cursor::amount)
                                                    .toArray()));
                                }
                            });
        }
        return cells.values().stream().filter(cell -> cell.size() == 2).toList();
    }

    /** The squared score of each cell, beyond the change that most cells have. */
    private static double[] squaredScores(List<Shift> cells) {
        boolean isPositive = cells.stream().allMatch(cell -> cell.from() >= 0 && cell.to() >= 0);
        double[] factors = cells.stream()
                .filter(cell -> cell.from() > 0 && cell.to() > 0)
                .mapToDouble(cell -> cell.to() / cell.from())
                .toArray();
        if (isPositive && factors.length > 0) {
            Shift usual = new Shift(1, quantile(factors, 0.5), 0, 0);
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

    private static double quantile(double[] numbers, double share) {
        return Arrays.stream(numbers)
                .sorted()
                .skip((long) (share * numbers.length))
                .findFirst()
                .orElseThrow();
    }

    /** A quantile of few cells may be too low by about this factor. */
    private static double caution(int cells) {
        return 1 + 6 / Math.sqrt(cells);
    }

    private static Dispersion wandering(List<Shift> cells) {
        if (cells.size() < MIN_CELLS) {
            return NONE;
        }
        double[] squares = squaredScores(cells);
        // Each cell gives the relative variance at which its own score would be the expected one.
        double relative = quantile(
                IntStream.range(0, squares.length)
                        .mapToDouble(at -> (squares[at] / EXPECTED_SQUARE - 1)
                                / cells.get(at).precision())
                        .toArray(),
                QUANTILE);
        double typical = cells.stream()
                        .mapToDouble(cell -> Math.pow(cell.precision(), 2))
                        .sum()
                / cells.stream().mapToDouble(Shift::precision).sum();
        return new Dispersion(1, Math.max(0, relative) * caution(cells.size()), typical, true);
    }

    private static Dispersion paired(List<Shift> cells) {
        double factor = quantile(squaredScores(cells), 0.6) / 0.708 * caution(cells.size());
        // Large cells move further than the typical one, in units of the overall spread.
        double level = cells.stream()
                        .mapToDouble(cell -> cell.from() * cell.from())
                        .average()
                        .orElseThrow()
                / Math.max(
                        Double.MIN_NORMAL,
                        Math.pow(
                                quantile(
                                        cells.stream()
                                                .mapToDouble(cell -> Math.abs(cell.from()))
                                                .toArray(),
                                        0.5),
                                2));
        return factor < PAIRED / caution(cells.size())
                ? new Dispersion(Math.clamp(2 * factor * Math.max(1, level), 1e-6, 1), 0, 0, true)
                : NONE;
    }
}
