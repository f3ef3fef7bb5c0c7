package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Fisher;
import org.adit.server.mining.ShortestCut;

/** How the columns differ between a group and the other rows. */
public final class Contrasts {
    /** Smaller differences in share are of no use, however certain. */
    private static final double MIN_DIFFERENCE = 0.05;

    private static final double ALPHA = 0.05;

    private Contrasts() {}

    /** A condition, and the share of the rows inside and outside the group that meet it. */
    public record Contrast(Condition condition, double inside, double outside, double pValue) {}

    /** For each column that differs beyond chance, the value or the cut between bins that is most typical; the clearest first. */
    public static List<Contrast> of(Primitives data, Cover all, Cover group, List<Attribute> attributes) {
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
                        attributes.size())
                        .stream())
                .sorted(Comparator.comparingDouble(contrast -> contrast.outside() - contrast.inside()))
                .toList();
    }

    private record Count(Supplier<Condition> condition, long inAll, long inGroup) {}

    private static Optional<Contrast> mostTypical(Attribute attribute, Histogram all, Histogram group, int columns) {
        long rows = all.totalCount();
        long size = group.totalCount();
        List<Count> counts = countsOf(attribute, all, group);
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
                        Fisher.p(count.inGroup(), size, count.inAll(), rows) * counts.size() * columns))
                .filter(contrast -> contrast.pValue() <= ALPHA);
    }

    private static List<Count> countsOf(Attribute attribute, Histogram all, Histogram group) {
        String name = attribute.name();
        Count missing = new Count(
                () -> Condition.of(name, Operator.IS_MISSING), all.count(Bins.MISSING), group.count(Bins.MISSING));
        Count present = new Count(
                () -> Condition.of(name, Operator.IS_NOT_MISSING),
                all.totalCount() - missing.inAll(),
                group.totalCount() - missing.inGroup());
        List<Count> counts = new ArrayList<>(missing.inAll() > 0 ? List.of(missing, present) : List.of());
        long belowInAll = 0;
        long belowInGroup = 0;
        for (int bin = 1; bin < all.size(); bin++) {
            Bins.Range range = attribute.bins().range(bin);
            if (attribute.isOrdered() && bin > 1) {
                Value below = attribute.bins().range(bin - 1).high();
                counts.add(new Count(
                        () -> Condition.of(name, Operator.AT_MOST, ShortestCut.between(below, range.low(), true)),
                        belowInAll,
                        belowInGroup));
                counts.add(new Count(
                        () -> Condition.of(name, Operator.AT_LEAST, ShortestCut.between(range.low(), below, false)),
                        present.inAll() - belowInAll,
                        present.inGroup() - belowInGroup));
            } else if (!attribute.isOrdered() && range.isSingleValue()) {
                counts.add(new Count(
                        () -> Condition.of(name, Operator.EQUAL, range.low()), all.count(bin), group.count(bin)));
            }
            belowInAll += all.count(bin);
            belowInGroup += group.count(bin);
        }
        return counts;
    }
}
