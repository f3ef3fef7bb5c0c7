package org.adit.server.mining.rules.validation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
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

    private RepeatedKeys() {}

    /** Columns that are named as keys come first. The target is only read if there is a column that could be one. */
    public static Optional<String> find(Observations observations, Function<Observations, Objective> target) {
        if (observations.units().isPresent()) {
            return Optional.empty();
        }
        TableInfo table = observations.table().table();
        List<String> repeating = table.columns().stream()
                .filter(column -> (column.type() == ColumnType.TEXT || Attribute.isNamedAsKey(column.name()))
                        && column.distinct() >= MIN_KEYS
                        && column.distinct() <= MAX_DISTINCT_SHARE * table.rows())
                .map(ColumnInfo::name)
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
        return Attribute.of(all.data(), repeating).stream()
                .filter(attribute -> !objective.columns().contains(attribute.name()))
                .sorted(Comparator.comparing(attribute -> !Attribute.isNamedAsKey(attribute.name())))
                .filter(attribute -> Attribute.isNamedAsKey(attribute.name())
                        ? likeness(all, attribute) >= ALIKE_IN_KEY
                        : !mayBeCounted && likeness(all, attribute) >= ALIKE_IN_TEXT)
                .map(Attribute::name)
                .findFirst();
    }

    /** The correlation of the target between two rows of one value. */
    private static double likeness(Population all, Attribute attribute) {
        Cover rows = all.rowsOf(Cover.ALL);
        Histogram histogram = Histograms.one(all.data(), rows, attribute.name(), all.lanes());
        long step = Math.ceilDiv(all.total().rows(), MAX_ROWS_READ);
        double unit = all.total().rows() * all.baseline(1).deviation();
        // By bin, so that the sums do not depend on the order of the threads.
        double[] products = new double[histogram.size()];
        double[] pairs = new double[histogram.size()];
        Histograms.open(
                all.data(),
                rows,
                attribute,
                all.lanes(),
                histogram,
                Histograms.occupiedBins(histogram).stream()
                        .filter(bin ->
                                bin % step == 0 || attribute.bins().range(bin).isSingleValue())
                        .toList(),
                (values, bin) -> {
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
