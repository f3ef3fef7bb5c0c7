package org.adit.server.mining.objective;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CellFigures;
import org.adit.server.mining.Figures;
import org.adit.server.mining.observation.Observations;

/**
 * Tells why counted rows differ by more than independent trials would. Either their columns have real effects, or each row has a rate
 * of its own, as each advert or each day may. Two cells that differ in just one column tell which: if that column has little effect,
 * most such pairs agree within chance only in the first case.
 */
final class TrialSpread {
    /** Rows whose ratios have this many times the variance of independent trials are uneven. */
    static final double MAX_DISPERSION = 1.5;

    /** A larger table has enough rows to be tested by them. */
    private static final long MAX_ROWS = 20_000;

    /** A smaller table has too few rows for that. */
    private static final long FEW_ROWS = 20;

    /** Up to this size, a list of names is searched for single rows, which only their trials can confirm. */
    private static final long MAX_LISTED = 63;

    private static final int MIN_PAIRS = 4;
    private static final double MEDIAN_OF_SQUARED_NORMAL = 0.455;

    /** With fewer expected successes or failures, a pair's score is too coarse to be normal. */
    private static final double MIN_EXPECTED = 2;

    private TrialSpread() {}

    /** {@code dispersion} is that of the rows around the overall rate. */
    static boolean isExplainedByColumns(TrialsObjective trials, Observations rows, double dispersion) {
        Primitives data = trials.countedIn(rows).data();
        long size = rows.table().count(List.of(trials.population()))[0];
        if (size > MAX_ROWS) {
            return false;
        }
        Set<String> measures = Formulas.dependenciesOf(trials.columns(), data);
        List<Attribute> columns = Attribute.of(
                data,
                data.table().columnNames().stream()
                        .filter(name -> !measures.contains(name)
                                && !Formulas.definitions(data).containsKey(name))
                        .toList());
        List<Axis> axes = CellFigures.axesAmong(columns, size);
        Map<List<Integer>, Figures> cells =
                axes.isEmpty() ? Map.of() : CellFigures.of(data, trials.population(), axes, trials.lanes());
        List<double[]> byAxis = IntStream.range(0, axes.size())
                .mapToObj(axis -> squaredScoresAlong(axis, cells))
                .filter(squares -> squares.length >= MIN_PAIRS)
                .toList();
        return byAxis.isEmpty()
                ? size < FEW_ROWS || (size <= MAX_LISTED && areOnlyNames(columns, size))
                : byAxis.stream().anyMatch(squares -> {
                    double remaining = squares[squares.length / 2] / MEDIAN_OF_SQUARED_NORMAL;
                    // The median of few pairs may be off by about this factor.
                    double doubt = 1 + 6 / Math.sqrt(squares.length);
                    return remaining <= Math.max(MAX_DISPERSION, doubt) && remaining * doubt * doubt <= dispersion;
                });
    }

    /** Whether nothing but names tells the rows apart, so that no group has several. */
    private static boolean areOnlyNames(List<Attribute> columns, long rows) {
        return columns.stream()
                .map(Attribute::column)
                .allMatch(column ->
                        column.distinct() <= 1 || (column.type() == ColumnType.TEXT && 2 * column.distinct() > rows));
    }

    /** In ascending order. No cell is in two pairs. */
    private static double[] squaredScoresAlong(int axis, Map<List<Integer>, Figures> cells) {
        Map<List<Integer>, Figures> unpaired = new HashMap<>();
        DoubleStream.Builder squares = DoubleStream.builder();
        cells.forEach((cell, one) -> {
            List<Integer> others = new ArrayList<>(cell);
            others.set(axis, 0);
            Figures other = unpaired.remove(others);
            if (other == null) {
                unpaired.put(others, one);
                return;
            }
            double rate = rateOf(one.plus(other));
            double size = 1 / (1.0 / one.rows() + 1.0 / other.rows());
            if (2 * size * Math.min(rate, 1 - rate) >= MIN_EXPECTED) {
                squares.add(Math.pow(rateOf(one) - rateOf(other), 2) * size / (rate * (1 - rate)));
            }
        });
        return squares.build().sorted().toArray();
    }

    private static double rateOf(Figures cell) {
        return (double) cell.amount(ProportionObjective.POSITIVES) / cell.rows();
    }
}
