package org.adit.server.mining.objective;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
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

    /** Rates of the rows' own are harmless while they multiply the variance of the overall rate by no more than this. */
    private static final double MAX_HIDDEN = 2;

    /** The share of pairs that are allowed to differ by a real effect. */
    private static final double WITH_EFFECT = 0.2;

    /** The rows that share a cell with another must be this many to show their spread. */
    private static final int MIN_REPEATS = 20;

    /**
     * Two cells that differ in one column.
     *
     * @param square that of their difference in standard errors of independent trials
     * @param exposure what a likeness of 1 between the trials of a row would add to the square's mean
     */
    private record Pair(double square, double exposure) {
        double density(double likeness) {
            double variance = 1 + likeness * exposure;
            return Math.exp(-square / variance / 2) / Math.sqrt(2 * Math.PI * variance);
        }

        /** Cauchy's, as an effect can be of any size. */
        double densityWithEffect(double likeness) {
            double variance = 1 + likeness * exposure;
            return 1 / (Math.PI * Math.sqrt(variance) * (1 + square / variance));
        }
    }

    private TrialSpread() {}

    /** {@code dispersion} is that of the rows around the overall rate. */
    static boolean isExplainedByColumns(TrialsObjective trials, Observations rows, double dispersion) {
        Primitives data = rows.data();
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
        PowerSums squares = trials.ratio.squares();
        Map<List<Integer>, CountedCell> cells = new LinkedHashMap<>();
        if (!axes.isEmpty()) {
            CellFigures.of(data, trials.population(), axes, squares.lanes())
                    .forEach((cell, figures) -> cells.put(cell, CountedCell.of(squares, figures)));
            cells.values().removeIf(cell -> cell.trials() <= 0);
        }
        List<List<Pair>> byAxis = IntStream.range(0, axes.size())
                .mapToObj(axis -> pairsAlong(
                        axis, data.table().column(axes.get(axis).column()).type(), cells))
                .filter(pairs -> pairs.size() >= MIN_PAIRS)
                .toList();
        if (byAxis.isEmpty()) {
            return size < FEW_ROWS || (size <= MAX_LISTED && areOnlyNames(columns, size));
        }
        double typicalTrials = trials.ratio.unevenness()
                * trials.total().rows()
                / trials.ratio.total().rows();
        return !differWithin(List.copyOf(cells.values()))
                && byAxis.stream()
                        .anyMatch(pairs ->
                                mostAgree(pairs, dispersion) && largeOnesAgree(pairs, dispersion, typicalTrials, size));
    }

    /** Rows of one cell that differ have rates of their own, which the sums of whole cells average away. */
    private static boolean differWithin(List<CountedCell> cells) {
        List<CountedCell> shared = cells.stream()
                .filter(cell -> cell.rows() > 1 && Double.isFinite(cell.dispersion()))
                .sorted(Comparator.comparingDouble(CountedCell::dispersion))
                .toList();
        return shared.stream().mapToLong(cell -> cell.rows() - 1).sum() >= MIN_REPEATS
                && shared.get(shared.size() / 2).dispersion() > MAX_DISPERSION;
    }

    /** The factor by which the spread of few pairs may be off. */
    private static double doubtOf(List<Pair> pairs) {
        return 1 + 6 / Math.sqrt(pairs.size());
    }

    private static boolean mostAgree(List<Pair> pairs, double dispersion) {
        double[] squares = pairs.stream().mapToDouble(Pair::square).sorted().toArray();
        double remaining = squares[squares.length / 2] / MEDIAN_OF_SQUARED_NORMAL;
        double doubt = doubtOf(pairs);
        return remaining <= Math.max(MAX_DISPERSION, doubt) && remaining * doubt * doubt <= dispersion;
    }

    /**
     * Chance hides a row's own rate unless the row has many trials, so small rows agree even where the large ones, which decide the
     * tests, do not. This asks that no likeness of a row's trials that would matter fits the pairs better than none.
     */
    private static boolean largeOnesAgree(List<Pair> pairs, double dispersion, double typicalTrials, long rows) {
        double ofAllSpread = (dispersion - 1) / typicalTrials;
        // A small table has the benefit of the doubt. A large one loses less by being tested by its rows.
        double withNone = fit(pairs, 0, ofAllSpread) - Math.min(1.5, rows / 60.0 - 1.5);
        return DoubleStream.iterate(
                        Math.max(MAX_HIDDEN, doubtOf(pairs)) - 1, added -> added < 2 * dispersion, added -> 2 * added)
                .allMatch(added -> fit(pairs, added / typicalTrials, ofAllSpread) <= withNone);
    }

    private static double fit(List<Pair> pairs, double likeness, double ofAllSpread) {
        return pairs.stream()
                .mapToDouble(pair -> Math.log(
                        (1 - WITH_EFFECT) * pair.density(likeness) + WITH_EFFECT * pair.densityWithEffect(ofAllSpread)))
                .sum();
    }

    /** Whether nothing but names tells the rows apart, so that no group has several. */
    private static boolean areOnlyNames(List<Attribute> columns, long rows) {
        return columns.stream()
                .map(Attribute::column)
                .allMatch(column ->
                        column.distinct() <= 1 || (column.type() == ColumnType.TEXT && 2 * column.distinct() > rows));
    }

    /** No cell is in two pairs. Along an order they are neighbours, and otherwise alike in size, as the smaller limits what shows. */
    private static List<Pair> pairsAlong(int axis, ColumnType type, Map<List<Integer>, CountedCell> cells) {
        Map<List<Integer>, List<CountedCell>> lines = new LinkedHashMap<>();
        cells.forEach((cell, one) -> {
            List<Integer> others = new ArrayList<>(cell);
            others.set(axis, 0);
            lines.computeIfAbsent(others, absent -> new ArrayList<>()).add(one);
        });
        List<Pair> pairs = new ArrayList<>();
        for (List<CountedCell> line : lines.values()) {
            if (!type.isOrdered()) {
                line.sort(Comparator.comparingDouble(CountedCell::trials).reversed());
            }
            for (int at = 1; at < line.size(); at += 2) {
                CountedCell one = line.get(at - 1);
                CountedCell other = line.get(at);
                double rate = (one.successes() + other.successes()) / (one.trials() + other.trials());
                double size = 1 / (1 / one.trials() + 1 / other.trials());
                if (2 * size * Math.min(rate, 1 - rate) >= MIN_EXPECTED) {
                    pairs.add(new Pair(
                            Math.pow(one.rate() - other.rate(), 2) * size / (rate * (1 - rate)),
                            size * (one.concentration() + other.concentration())));
                }
            }
        }
        return pairs;
    }
}
