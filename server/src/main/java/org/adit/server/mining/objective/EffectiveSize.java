package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.observation.UnitClusters;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Tells how many independent observations some rows are worth.
 *
 * <p>That is W^2 / ((1 - r) Q + r U). W is the weight of the rows. Q is the sum of their squared weights, as in Kish's formula,
 * and U that of their units' squared weights. r is how alike two rows of one unit are, as in Moulton's factor. It is
 * estimated once, from how much the overall value varies when one cluster of units at a time is left out.
 */
final class EffectiveSize {
    private static final int MAX_REMEMBERED = 2_000;

    private final Observations observations;
    private final Objective objective;
    private final @Nullable UnitClusters units;
    private final Map<Cover, Histogram> byCluster = new HashMap<>();
    private final Map<Cover, Double> squaredWeights = new HashMap<>();
    private final double likeness;

    EffectiveSize(Observations observations, Objective objective) {
        this.observations = observations;
        this.objective = objective;
        this.units = observations.units().orElse(null);
        this.likeness = units == null ? 0 : likeness(units);
    }

    private double likeness(UnitClusters known) {
        Figures total = objective.total();
        Histogram all = clusters(objective.population());
        double variance = jackknife(all, bin -> objective.value(total.minus(Figures.ofBin(all, bin))));
        double ofRows = squaredWeights(objective.population(), total.rows());
        double ofUnits = known.squaredSizes(all);
        double deviation = objective.baseline(total, 1).deviation() / total.rows();
        double likeness = (variance / deviation / deviation - ofRows) / (ofUnits - ofRows);
        return ofUnits <= ofRows || Double.isNaN(likeness) ? 1 : Math.clamp(likeness, 0, 1);
    }

    private Histogram clusters(Cover rows) {
        if (byCluster.size() > MAX_REMEMBERED) {
            byCluster.clear();
        }
        return byCluster.computeIfAbsent(
                rows,
                cover -> Histograms.one(
                        observations.data(), cover, requireNonNull(units).clusters(), objective.lanes()));
    }

    private double squaredWeights(Cover rows, long counts) {
        return observations.scale().isWhole()
                ? (double) counts
                : squaredWeights.computeIfAbsent(rows, cover -> observations.squaredSizes(cover, counts));
    }

    /** The variance of a figure, from its values without each cluster in turn. */
    private static double jackknife(Histogram clusters, IntToDoubleFunction without) {
        double[] values = Histograms.occupiedBins(clusters).stream()
                .mapToDouble(without::applyAsDouble)
                .toArray();
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                * (values.length - 1)
                / values.length;
    }

    /** The counts that make one observation in some rows, if units are left aside. */
    double countsPerRow(Cover rows, long counts) {
        return counts == 0 ? 1 : squaredWeights(rows, counts) / counts;
    }

    double of(Cover rows, long counts) {
        return of(counts, squaredWeights(rows, counts), units == null ? 0 : units.squaredSizes(clusters(rows)));
    }

    private double of(long counts, double ofRows, double ofUnits) {
        return counts == 0
                ? 0
                : counts / Math.clamp((ofRows + likeness * Math.max(0, ofUnits - ofRows)) / counts, 1, (double) counts);
    }

    Sides of(Cover inner, long inside, Cover outer, long all) {
        double ofUnits = units == null ? 0 : units.squaredSizes(rest(inner, outer));
        return new Sides(
                of(inner, inside),
                of(all - inside, squaredWeights(outer, all) - squaredWeights(inner, inside), ofUnits));
    }

    private Histogram rest(Cover inner, Cover outer) {
        Histogram part = clusters(inner);
        Histogram all = clusters(outer);
        long[][] rest = new long[all.lanes()][];
        Arrays.setAll(
                rest,
                lane -> IntStream.range(0, all.size())
                        .mapToLong(bin -> all.amount(lane, bin) - part.amount(lane, bin))
                        .toArray());
        return new Histogram(rest);
    }

    /**
     * A test of a group against the rows around it that assumes nothing about the rows of a unit. It guards against groups of few
     * units, and those whose rows are more alike than usual. Without units it is 0.
     */
    double pValueByUnits(Cover inner, Cover outer) {
        if (units == null) {
            return 0;
        }
        Histogram part = clusters(inner);
        Histogram rest = rest(inner, outer);
        Figures inside = Figures.ofAllBins(part);
        Figures outside = Figures.ofAllBins(rest);
        int freedom = Math.min(
                        Histograms.occupiedBins(part).size(),
                        Histograms.occupiedBins(rest).size())
                - 1;
        double variance = jackknife(
                clusters(outer),
                bin -> objective.value(inside.minus(Figures.ofBin(part, bin)))
                        - objective.value(outside.minus(Figures.ofBin(rest, bin))));
        double score = Math.abs(objective.value(inside) - objective.value(outside)) / Math.sqrt(variance);
        return freedom < 1 || Double.isNaN(score)
                ? 1
                : TDistribution.of(freedom).survivalProbability(score);
    }
}
