package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;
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
    private final Lanes lanes;
    private final RuleSearch search;

    Extensions(RuleSearch search) {
        this.search = search;
        this.data = search.population().data();
        this.lanes = search.population().lanes();
    }

    /** How many parents to hand over at a time. */
    static int batchSize(RuleSearch search) {
        return Math.clamp(HISTOGRAMS_PER_CALL / Math.max(1, search.attributes().size()), 1, MAX_PARENTS);
    }

    /** About {@code wanted} extensions will be kept, which tells how high to aim at first. */
    void offer(List<ParentRule> parents, int wanted) {
        List<List<Histogram>> histograms = histograms(parents);
        List<ColumnExtender> pending = new ArrayList<>();
        for (int i = 0; i < parents.size(); i++) {
            ParentRule parent = parents.get(i);
            for (int j = 0; j < parent.attributes().size(); j++) {
                Attribute attribute = parent.attributes().get(j);
                Histogram histogram = histograms.get(i).get(j);
                offerExtras(parent, attribute, histogram);
                for (ColumnExtender extender : extenders(parent, attribute, histogram)) {
                    if (extender.hasUnresolved()) {
                        pending.add(extender);
                    } else {
                        extender.settle(Double.NEGATIVE_INFINITY);
                    }
                }
            }
        }
        // The first round opens only what could beat the scores that are expected. Those can fall short when
        // extensions restate each other, so a second round, usually empty, goes by the scores that were reached.
        resolve(pending, expectedThreshold(pending, wanted));
        resolve(pending, Double.NEGATIVE_INFINITY);
    }

    /** Offers only the best exact cut in one direction of the parent's one column. */
    void offerCut(ParentRule parent, Operator operator) {
        Attribute attribute = parent.attributes().getFirst();
        Histogram histogram = histograms(List.of(parent)).getFirst().getFirst();
        resolve(
                List.of(new CutExtender(
                        parent, attribute.name(), operator, attribute.bins(), histogram, CutExtender.Precision.EXACT)),
                Double.NEGATIVE_INFINITY);
    }

    private List<List<Histogram>> histograms(List<ParentRule> parents) {
        return data.histograms(
                parents.stream()
                        .map(parent -> new HistogramRequest(parent.rows(), Attribute.names(parent.attributes())))
                        .toList(),
                lanes);
    }

    private static List<ColumnExtender> extenders(ParentRule parent, Attribute attribute, Histogram histogram) {
        ColumnExtender values = new ValueExtender(parent, attribute, histogram);
        if (!attribute.isOrdered()) {
            return List.of(values);
        }
        CutExtender.Precision precision =
                parent.scorer().hasBound() ? CutExtender.Precision.EXACT : CutExtender.Precision.BIN_EDGES;
        return List.of(
                values,
                new CutExtender(parent, attribute.name(), Operator.AT_MOST, attribute.bins(), histogram, precision),
                new CutExtender(parent, attribute.name(), Operator.AT_LEAST, attribute.bins(), histogram, precision));
    }

    private void offerExtras(ParentRule parent, Attribute attribute, Histogram histogram) {
        for (SearchSettings.Extra extra : search.settings().extras()) {
            if (extra == SearchSettings.Extra.INTERVAL && attribute.isOrdered()) {
                new BestInterval(search.population(), parent, attribute, histogram)
                        .offer(BestInterval.VALUES_PER_BLOCK);
            } else if (extra == SearchSettings.Extra.SET && attribute.takesSets()) {
                new BestSet(parent, attribute, histogram).offer();
            } else if (extra == SearchSettings.Extra.NOT_EQUAL && attribute.takesSets()) {
                offerExclusions(parent, attribute, histogram);
            }
        }
    }

    private static void offerExclusions(ParentRule parent, Attribute attribute, Histogram histogram) {
        Figures present = Figures.ofPresent(histogram);
        RunningFigures rest = new RunningFigures(present);
        for (int bin = 1; bin < histogram.size(); bin++) {
            Value value = attribute.bins().range(bin).low();
            rest.set(present).subtractBin(histogram, bin);
            if (histogram.count(bin) > 0 && parent.admits(rest.rows())) {
                parent.count(1);
                parent.offer(
                        () -> List.of(Condition.of(attribute.name(), Operator.NOT_EQUAL, value)),
                        rest,
                        parent.scorer().score(rest));
            }
        }
    }

    private static double expectedThreshold(List<ColumnExtender> pending, int wanted) {
        double[] assured =
                pending.stream().mapToDouble(ColumnExtender::assured).sorted().toArray();
        return 2 * wanted <= assured.length ? assured[assured.length - 2 * wanted] : Double.NEGATIVE_INFINITY;
    }

    private void resolve(List<ColumnExtender> extenders, double expected) {
        double[] thresholds = extenders.stream()
                .mapToDouble(extender -> Math.max(expected, extender.parent.threshold()))
                .toArray();
        Map<BinRequest, List<ColumnExtender.UnresolvedBin>> unresolved = new LinkedHashMap<>();
        for (int i = 0; i < extenders.size(); i++) {
            for (ColumnExtender.UnresolvedBin bin : extenders.get(i).takeUnresolved(thresholds[i])) {
                unresolved
                        .computeIfAbsent(bin.request(), request -> new ArrayList<>())
                        .add(bin);
            }
        }
        if (!unresolved.isEmpty()) {
            data.readBins(List.copyOf(unresolved.keySet()), lanes, new BinResolver(unresolved.values()));
        }
        for (int i = 0; i < extenders.size(); i++) {
            extenders.get(i).settle(thresholds[i]);
        }
    }
}
