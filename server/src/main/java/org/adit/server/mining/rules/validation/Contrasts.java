package org.adit.server.mining.rules.validation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Fisher;

/** How the columns differ between a group and the other rows. */
public final class Contrasts {
    /** Smaller differences in share are of no use, however certain. */
    private static final double MIN_DIFFERENCE = 0.05;

    private static final double ALPHA = 0.05;

    private Contrasts() {}

    /** A condition, and the share of the rows inside and outside the group that meet it. */
    public record Contrast(Condition condition, double inside, double outside, double pValue) {}

    /** For each column that differs beyond chance, the value or the cut between bins that is most typical; the clearest first. */
    public static List<Contrast> of(
            Primitives data, Cover all, Cover group, List<Attribute> attributes, double countsPerObservation) {
        List<String> names = Attribute.names(attributes);
        List<List<Histogram>> histograms = data.histograms(
                List.of(new HistogramRequest(all, names), new HistogramRequest(all.semijoin(group), names)),
                Measure.NONE);
        return IntStream.range(0, attributes.size())
                .boxed()
                .flatMap(i -> mostTypical(
                        attributes.get(i),
                        histograms.getFirst().get(i),
                        histograms.getLast().get(i),
                        attributes.size(),
                        countsPerObservation)
                        .stream())
                .sorted(Comparator.comparingDouble(contrast -> contrast.outside() - contrast.inside()))
                .toList();
    }

    private static Optional<Contrast> mostTypical(
            Attribute attribute, Histogram all, Histogram group, int columns, double countsPerObservation) {
        long rows = all.totalCount();
        long size = group.totalCount();
        List<ConditionCounts> counts = ConditionCounts.of(attribute, all, group);
        return counts.stream()
                .filter(count -> size > 0 && size < rows)
                .max(Comparator.comparingDouble(
                        count -> (double) count.inGroup() / size - (double) count.inAll() / rows))
                .filter(count ->
                        (double) count.inGroup() / size - (double) (count.inAll() - count.inGroup()) / (rows - size)
                                >= MIN_DIFFERENCE)
                .map(count -> new Contrast(
                        count.condition().get(),
                        (double) count.inGroup() / size,
                        (double) (count.inAll() - count.inGroup()) / (rows - size),
                        Fisher.p(
                                        (long) (count.inGroup() / countsPerObservation),
                                        Math.round(size / countsPerObservation),
                                        Math.round(count.inAll() / countsPerObservation),
                                        Math.round(rows / countsPerObservation))
                                * counts.size()
                                * columns))
                .filter(contrast -> contrast.pValue() <= ALPHA);
    }
}
