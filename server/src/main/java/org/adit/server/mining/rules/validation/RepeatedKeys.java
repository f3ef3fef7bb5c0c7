package org.adit.server.mining.rules.validation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.Remembering;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.observation.Observations;

/** Finds a key, such as a customer's number, whose rows are so alike in the target that they are no separate observations. */
public final class RepeatedKeys {
    private static final int MIN_KEYS = 20;

    /** A key must repeat enough to have at most this many values for each row. */
    private static final double MAX_DISTINCT_SHARE = 0.8;

    /** How alike the rows of one key must be, from 0 for independent to 1 for equal. Other text must be nearly that. */
    private static final double ALIKE_IN_KEY = 0.3;

    private static final double ALIKE_IN_TEXT = 0.9;

    /** Of a larger table, only some of the keys are read. */
    private static final long MAX_ROWS_READ = 200_000;

    private static final int MIN_PAIRS = 200;

    /** Neighbouring bins of independent rows hardly ever differ by this many times the variance of chance. */
    private static final double MIN_ROUGHNESS = 1.3;

    /** All that a column's likeness depends on. Two kinds of objective may read the same lanes differently. */
    private record LikenessKey(
            String column, Cover rows, Lanes lanes, Class<?> kind, String target, double deviation) {}

    private RepeatedKeys() {}

    /** Columns that are named as keys come first. The target is only read if there is a column that could be one. */
    public static Optional<String> find(Observations observations, Function<Observations, Objective> target) {
        if (observations.units().isPresent()) {
            return Optional.empty();
        }
        TableInfo table = observations.table().table();
        List<Attribute> repeating = Attribute.of(
                        observations.table(),
                        table.columns().stream()
                                .filter(column -> column.distinct() >= MIN_KEYS
                                        && column.distinct() <= MAX_DISTINCT_SHARE * table.rows())
                                .map(ColumnInfo::name)
                                .toList())
                .stream()
                .filter(attribute -> !isPlainNumber(attribute) || attribute.holdsWholeNumbers())
                .toList();
        if (repeating.isEmpty()) {
            return Optional.empty();
        }
        Observations plain = Observations.ofRows(observations.table());
        Objective objective = target.apply(plain).ofRows();
        if (!objective.averagesOverParts() && !objective.isProportion()) {
            return Optional.empty();
        }
        // The counted rows of one country are alike if its effect is real.
        boolean mayBeCounted = observations.isWeighted() || !objective.hasAdditiveGain();
        Population all = new Population(plain, objective);
        Set<String> ofTarget = Formulas.dependenciesOf(objective.columns(), all.data());
        return repeating.stream()
                .filter(attribute -> !ofTarget.contains(attribute.name()))
                // Of a customer's number and their income, the key has the most values.
                .sorted(Comparator.comparing((Attribute attribute) -> !Attribute.isNamedAsKey(attribute.name()))
                        .thenComparing(RepeatedKeys::isPlainNumber)
                        .thenComparingLong(attribute ->
                                isPlainNumber(attribute) ? -attribute.column().distinct() : 0))
                .filter(attribute -> Attribute.isNamedAsKey(attribute.name())
                        ? likeness(all, attribute) >= ALIKE_IN_KEY
                        : !mayBeCounted
                                && (!isPlainNumber(attribute) || isRough(all, attribute))
                                && likeness(all, attribute) >= ALIKE_IN_TEXT)
                .map(Attribute::name)
                .findFirst();
    }

    /** Whether neither its type nor its name marks it as a key. */
    private static boolean isPlainNumber(Attribute attribute) {
        return attribute.column().type() != ColumnType.TEXT && !Attribute.isNamedAsKey(attribute.name());
    }

    /**
     * Whether the target jumps from bin to bin as it does among keys. Along a measurement it moves smoothly or in a few steps, even
     * if that settles it. This needs only the histogram, so most columns of numbers are never opened.
     */
    private static boolean isRough(Population all, Attribute attribute) {
        Histogram histogram = Histograms.one(all.data(), all.rowsOf(Cover.ALL), attribute.name(), all.lanes());
        List<Figures> bins = Histograms.occupiedBins(histogram).stream()
                .map(bin -> Figures.ofBin(histogram, bin))
                .toList();
        double deviation = all.baseline(1).deviation();
        double roughness = IntStream.range(1, bins.size())
                .mapToDouble(at -> {
                    Figures one = bins.get(at - 1);
                    Figures next = bins.get(at);
                    double jump = (all.objective().value(next) - all.objective().value(one)) / deviation;
                    return jump * jump / (1.0 / one.rows() + 1.0 / next.rows());
                })
                .average()
                .orElse(0);
        double rowsPerValue = (double) all.total().rows() / attribute.column().distinct();
        return roughness >= Math.max(MIN_ROUGHNESS, rowsPerValue / 2);
    }

    /** The correlation of the target between two rows of one value. Every search for that target asks for it again. */
    private static double likeness(Population all, Attribute attribute) {
        return Remembering.figure(
                all.data(),
                new LikenessKey(
                        attribute.name(),
                        all.rowsOf(Cover.ALL),
                        all.lanes(),
                        all.objective().getClass(),
                        all.objective().label(),
                        all.baseline(1).deviation()),
                () -> measureLikeness(all, attribute));
    }

    private static double measureLikeness(Population all, Attribute attribute) {
        Cover rows = all.rowsOf(Cover.ALL);
        Histogram histogram = Histograms.one(all.data(), rows, attribute.name(), all.lanes());
        List<Integer> occupied = Histograms.occupiedBins(histogram);
        // However large the table is, one bin is read.
        long step =
                Math.min(Math.ceilDiv(all.total().rows(), MAX_ROWS_READ), occupied.isEmpty() ? 1 : occupied.getLast());
        double unit = all.total().rows() * all.baseline(1).deviation();
        // By bin, so that the sums do not depend on the order of the threads.
        double[] products = new double[histogram.size()];
        double[] pairs = new double[histogram.size()];
        Histograms.readInOrder(
                all.data(),
                rows,
                attribute,
                all.lanes(),
                histogram,
                occupied.stream()
                        .filter(bin ->
                                bin % step == 0 || attribute.bins().range(bin).isSingleValue())
                        .toList(),
                (bin, around, values) -> {
                    for (int index = 0; index < values.size(); index++) {
                        Figures figures = Figures.ofBin(values.histogram(), index);
                        double surplus = all.objective().gain(figures, all.total()) / unit;
                        products[bin] += figures.rows() > 1 ? surplus * surplus - figures.rows() : 0;
                        pairs[bin] += figures.rows() * (figures.rows() - 1.0);
                    }
                });
        return Arrays.stream(pairs).sum() < MIN_PAIRS
                ? 0
                : Arrays.stream(products).sum() / Arrays.stream(pairs).sum();
    }
}
