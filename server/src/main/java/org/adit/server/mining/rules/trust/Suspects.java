package org.adit.server.mining.rules.trust;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Population;

/** What would spoil an answer: an outlier in the target, and columns that give it away. */
public final class Suspects {
    /** In fewer rows, either may well be chance. */
    private static final int MIN_ROWS = 20;

    /** The part of the rarer class, or of the variance, that a column may leave unexplained and still give it away. */
    private static final double UNEXPLAINED = 0.02;

    private Suspects() {}

    /** A value that alone makes half of a target's variance, which hides every real difference. */
    public static Optional<Value.Numeric> outlier(Totals totals) {
        return Stream.<Value.Numeric>of(requireNonNull(totals.max()), requireNonNull(totals.min()))
                .filter(value -> {
                    double distance =
                            value.toBigDecimal().subtract(totals.mean()).doubleValue() / totals.deviation();
                    return totals.count() >= MIN_ROWS && 2 * distance * distance >= totals.count();
                })
                .findFirst();
    }

    public static List<String> givingAway(Population population, List<Attribute> attributes) {
        if (population.baseline().rows() < MIN_ROWS) {
            return List.of();
        }
        List<Histogram> histograms = population
                .data()
                .histograms(
                        List.of(new HistogramRequest(population.rowsOf(Cover.ALL), Attribute.names(attributes))),
                        population.measure())
                .getFirst();
        return IntStream.range(0, attributes.size())
                .filter(i -> UNEXPLAINED
                        >= (population.isOfClass()
                                ? misplacedShare(attributes.get(i), histograms.get(i))
                                : unexplainedVariance(histograms.get(i), population.baseline())))
                .mapToObj(i -> attributes.get(i).name())
                .toList();
    }

    /** The rows that the best guess from this column gets wrong, as a part of the rarer class. */
    private static double misplacedShare(Attribute attribute, Histogram histogram) {
        IntToLongFunction mixed = bin -> Math.min(histogram.sum(bin), histogram.count(bin) - histogram.sum(bin));
        long rarer = Math.min(histogram.totalSum(), histogram.totalCount() - histogram.totalSum());
        long occupied = IntStream.range(0, histogram.size())
                .filter(bin -> histogram.count(bin) > 0)
                .count();
        // Tiny bins are pure by chance.
        double byValue = occupied * 10 > rarer && occupied > 2
                ? rarer
                : (double) IntStream.range(0, histogram.size()).mapToLong(mixed).sum();
        long members = histogram.totalSum() - histogram.sum(Bins.MISSING);
        long others = histogram.totalCount() - histogram.count(Bins.MISSING) - members;
        double byCut = rarer;
        long membersBelow = 0;
        long othersBelow = 0;
        for (int bin = 1; attribute.isOrdered() && bin < histogram.size(); bin++) {
            long membersAbove = members - membersBelow - histogram.sum(bin);
            long othersAbove = others - othersBelow - (histogram.count(bin) - histogram.sum(bin));
            // The cut may run through a bin of several values.
            long inside = attribute.bins().range(bin).isSingleValue() || 4 * mixed.applyAsLong(bin) > rarer
                    ? mixed.applyAsLong(bin)
                    : 0;
            byCut = Math.min(
                    byCut,
                    (double) Math.min(membersBelow + othersAbove, othersBelow + membersAbove)
                            + inside
                            + mixed.applyAsLong(Bins.MISSING));
            membersBelow += histogram.sum(bin);
            othersBelow += histogram.count(bin) - histogram.sum(bin);
        }
        return Math.min(byValue, byCut) / rarer;
    }

    private static double unexplainedVariance(Histogram histogram, Baseline baseline) {
        double mean = baseline.sum() / baseline.rows();
        double explained = 0;
        long groups = 0;
        for (int bin = 0; bin < histogram.size(); bin++) {
            if (histogram.count(bin) > 0) {
                double gap = ((double) histogram.sum(bin) / histogram.count(bin) - mean) / baseline.deviation();
                explained += gap * gap * histogram.count(bin) / baseline.rows();
                groups++;
            }
        }
        return 2 * groups > baseline.rows() ? 1 : (1 - explained) * (baseline.rows() - 1) / (baseline.rows() - groups);
    }
}
