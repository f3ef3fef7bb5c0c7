package org.adit.server.mining.rules.validation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ShortestCut;

/**
 * Says each cut of a rule in the plainest way that keeps the rule's rows, in the whole table. That is the shortest number,
 * {@code = 1} in a column of 0 and 1, or {@code is not missing} for a cut that takes every value.
 */
public final class ThresholdRounder {
    private final Primitives data;
    private final Lanes lanes;
    private final List<Attribute> attributes;
    /** The last bin that was read, as both neighbours of a cut are usually in it. */
    private final Map<Nearby, List<Value>> opened = new ConcurrentHashMap<>();

    private record Nearby(BinRequest request, Value cut) {}

    /** Any lanes give the counts, but with the search's own the histograms are in the cache already. */
    public ThresholdRounder(Primitives data, List<Attribute> attributes, Lanes lanes) {
        this.lanes = lanes;
        this.data = data;
        this.attributes = attributes;
    }

    public Cover of(Cover rule) {
        return of(List.of(rule)).getFirst();
    }

    /** A rule's cuts are restated in turn, each given the earlier ones. One call counts a turn for all rules. */
    public List<Cover> of(List<Cover> rules) {
        List<Cover> shortened = new ArrayList<>(rules);
        List<List<Condition>> cuts = rules.stream()
                .map(rule -> rule.conditions().stream()
                        .filter(cut -> cut.operator() == Operator.AT_MOST || cut.operator() == Operator.AT_LEAST)
                        .toList())
                .toList();
        int turns = cuts.stream().mapToInt(List::size).max().orElse(0);
        for (int turn = 0; turn < turns; turn++) {
            List<Integer> open = new ArrayList<>();
            List<HistogramRequest> requests = new ArrayList<>();
            for (int rule = 0; rule < rules.size(); rule++) {
                if (turn < cuts.get(rule).size()) {
                    Condition cut = cuts.get(rule).get(turn);
                    open.add(rule);
                    requests.add(new HistogramRequest(
                            shortened.get(rule).without(Cover.select(cut)), List.of(cut.column())));
                }
            }
            List<List<Histogram>> histograms = data.histograms(requests, lanes);
            for (int i = 0; i < open.size(); i++) {
                Cover others = requests.get(i).cover();
                Condition cut = cuts.get(open.get(i)).get(turn);
                shortened.set(
                        open.get(i),
                        others.and(plainest(cut, others, histograms.get(i).getFirst())));
            }
        }
        return shortened;
    }

    private Condition plainest(Condition cut, Cover others, Histogram histogram) {
        boolean upward = cut.operator() == Operator.AT_MOST;
        Attribute attribute = attributeOf(cut);
        Value outside = neighbour(others, histogram, cut, upward, false).orElse(null);
        if (outside == null && attribute.column().missing() > 0) {
            return Condition.of(cut.column(), Operator.IS_NOT_MISSING);
        }
        Value inside = neighbour(others, histogram, cut, !upward, true).orElse(cut.value());
        if (outside != null
                && attribute.bins().ranges().stream()
                        .map(Bins.Range::low)
                        .toList()
                        .equals(List.of(Value.of(0), Value.of(1)))
                && attribute.column().distinct() == 2) {
            return Condition.of(cut.column(), Operator.EQUAL, inside);
        }
        return cut.value() instanceof Value.Date
                ? cut
                : Condition.of(cut.column(), cut.operator(), ShortestCut.between(inside, outside, upward));
    }

    private Attribute attributeOf(Condition cut) {
        return attributes.stream()
                .filter(attribute -> attribute.name().equals(cut.column()))
                .findFirst()
                .orElseThrow();
    }

    /** The nearest value above or below the cut among these rows. */
    private Optional<Value> neighbour(Cover rows, Histogram histogram, Condition cut, boolean above, boolean orEqual) {
        Bins bins = attributeOf(cut).bins();
        int step = above ? 1 : -1;
        for (int bin = Math.min(bins.ceiling(cut.value()), bins.size() - 1);
                bin >= 1 && bin < bins.size();
                bin += step) {
            Optional<Value> nearest = histogram.count(bin) == 0
                    ? Optional.empty()
                    : valuesNear(cut, rows, bins, bin).stream()
                            .filter(value -> value.equals(cut.value())
                                    ? orEqual
                                    : ShortestCut.outward(above).compare(value, cut.value()) > 0)
                            .min(ShortestCut.outward(above));
            if (nearest.isPresent()) {
                return nearest;
            }
        }
        return Optional.empty();
    }

    /** Values of a bin, among which are those next to the cut. */
    private List<Value> valuesNear(Condition cut, Cover rows, Bins bins, int bin) {
        if (bins.range(bin).isSingleValue()) {
            return List.of(bins.range(bin).low());
        }
        Nearby request = new Nearby(new BinRequest(rows, cut.column(), bin), cut.value());
        if (!opened.containsKey(request)) {
            List<Value> found = new ArrayList<>();
            data.readBins(List.of(request.request()), Lanes.ROWS, new BinReader() {
                @Override
                public void read(int index, Histogram around, ValueCounts values) {
                    IntStream.range(0, values.size()).mapToObj(values::value).forEach(found::add);
                }

                @Override
                public IntPredicate needs(int index, List<ValueRun> runs) {
                    runs.forEach(run -> found.addAll(List.of(run.low(), run.high())));
                    return run -> runs.get(run).low().compareTo(cut.value()) <= 0
                            && runs.get(run).high().compareTo(cut.value()) >= 0;
                }
            });
            opened.clear();
            opened.put(request, found);
        }
        return requireNonNull(opened.get(request));
    }
}
