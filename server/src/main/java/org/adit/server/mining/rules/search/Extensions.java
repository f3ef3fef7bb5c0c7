package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.SearchSettings;

/**
 * Offers the extensions of some rules by one condition. That takes one call for histograms and, if columns have many
 * values, one or two for the exact values in the bins that could still win.
 */
final class Extensions {
    /** Histograms asked for in one call, which bounds the memory of a wide search on a wide table. */
    private static final int HISTOGRAMS_PER_CALL = 4096;
    /** More parents than the engine counts together would only delay a look at the clock. */
    private static final int MAX_PARENTS = 64;

    private final Primitives data;
    private final Measure measure;
    private final Search search;

    Extensions(Search search) {
        this.search = search;
        this.data = search.population().data();
        this.measure = search.population().measure();
    }

    /** How many parents to hand over at a time. */
    static int batchSize(Search search) {
        return Math.clamp(HISTOGRAMS_PER_CALL / Math.max(1, search.attributes().size()), 1, MAX_PARENTS);
    }

    /** About {@code wanted} extensions will be kept, which tells how high to aim at first. */
    void offer(List<Parent> parents, int wanted) {
        List<List<Histogram>> histograms = histograms(parents);
        List<Extender> doubtful = new ArrayList<>();
        for (int i = 0; i < parents.size(); i++) {
            Parent parent = parents.get(i);
            for (int j = 0; j < parent.attributes().size(); j++) {
                Attribute attribute = parent.attributes().get(j);
                Histogram histogram = histograms.get(i).get(j);
                offerExtras(parent, attribute, histogram);
                for (Extender extender : extenders(parent, attribute, histogram)) {
                    if (extender.hasDoubts()) {
                        doubtful.add(extender);
                    } else {
                        extender.settle(Double.NEGATIVE_INFINITY);
                    }
                }
            }
        }
        // The first round opens only what could beat the scores that are expected. Those can fall short when
        // extensions restate each other, so a second round, usually empty, goes by the scores that were reached.
        resolve(doubtful, expectedThreshold(doubtful, wanted));
        resolve(doubtful, Double.NEGATIVE_INFINITY);
    }

    /** Offers only the best cut in one direction of the parent's one column. */
    void offerCut(Parent parent, Operator operator) {
        Attribute attribute = parent.attributes().getFirst();
        Histogram histogram = histograms(List.of(parent)).getFirst().getFirst();
        resolve(
                List.of(new CutExtender(parent, attribute.name(), operator, attribute.bins(), histogram)),
                Double.NEGATIVE_INFINITY);
    }

    private List<List<Histogram>> histograms(List<Parent> parents) {
        return data.histograms(
                parents.stream()
                        .map(parent -> new HistogramRequest(parent.rows(), Attribute.names(parent.attributes())))
                        .toList(),
                measure);
    }

    private static List<Extender> extenders(Parent parent, Attribute attribute, Histogram histogram) {
        Extender values = new ValueExtender(parent, attribute.column(), attribute.bins(), histogram);
        if (!attribute.isOrdered()) {
            return List.of(values);
        }
        return List.of(
                values,
                new CutExtender(parent, attribute.name(), Operator.AT_MOST, attribute.bins(), histogram),
                new CutExtender(parent, attribute.name(), Operator.AT_LEAST, attribute.bins(), histogram));
    }

    private void offerExtras(Parent parent, Attribute attribute, Histogram histogram) {
        for (SearchSettings.Extra extra : search.settings().extras()) {
            if (extra == SearchSettings.Extra.INTERVAL && attribute.isOrdered()) {
                new BestInterval(
                                parent,
                                search.sign(),
                                ExactValues.of(search.population(), parent.rows(), attribute, histogram))
                        .offer(attribute.name());
            } else if (extra == SearchSettings.Extra.SET && attribute.takesSets()) {
                new BestSet(parent, search.sign(), attribute, histogram).offer();
            } else if (extra == SearchSettings.Extra.NOT_EQUAL && attribute.takesSets()) {
                offerExclusions(parent, attribute, histogram);
            }
        }
    }

    private static void offerExclusions(Parent parent, Attribute attribute, Histogram histogram) {
        long rows = histogram.totalCount() - histogram.count(Bins.MISSING);
        long sum = histogram.totalSum() - histogram.sum(Bins.MISSING);
        for (int bin = 1; bin < histogram.size(); bin++) {
            Value value = attribute.bins().range(bin).low();
            long size = rows - histogram.count(bin);
            if (histogram.count(bin) > 0 && parent.admits(size)) {
                long rest = sum - histogram.sum(bin);
                parent.count(1);
                parent.offer(
                        () -> List.of(Condition.of(attribute.name(), Operator.NOT_EQUAL, value)),
                        size,
                        rest,
                        parent.scorer().score(size, rest));
            }
        }
    }

    private static double expectedThreshold(List<Extender> doubtful, int wanted) {
        double[] assured =
                doubtful.stream().mapToDouble(Extender::assured).sorted().toArray();
        return 2 * wanted <= assured.length ? assured[assured.length - 2 * wanted] : Double.NEGATIVE_INFINITY;
    }

    private void resolve(List<Extender> extenders, double expected) {
        double[] thresholds = extenders.stream()
                .mapToDouble(extender -> Math.max(expected, extender.parent.threshold()))
                .toArray();
        Map<BinRequest, List<Extender.Doubt>> doubts = new LinkedHashMap<>();
        for (int i = 0; i < extenders.size(); i++) {
            for (Extender.Doubt doubt : extenders.get(i).takeDoubts(thresholds[i])) {
                doubts.computeIfAbsent(doubt.request(), request -> new ArrayList<>())
                        .add(doubt);
            }
        }
        if (!doubts.isEmpty()) {
            List<List<Extender.Doubt>> byRequest = List.copyOf(doubts.values());
            data.values(
                    List.copyOf(doubts.keySet()),
                    measure,
                    (values, request) -> byRequest
                            .get(request)
                            .forEach(doubt -> doubt.owner().open(doubt, values)));
        }
        for (int i = 0; i < extenders.size(); i++) {
            extenders.get(i).settle(thresholds[i]);
        }
    }
}
