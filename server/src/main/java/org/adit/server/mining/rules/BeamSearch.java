package org.adit.server.mining.rules;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.runtime.Batches;

/**
 * Extends the best rules of each level by one condition. A level is one call for histograms and, if columns have many
 * values, one or two for the exact values in the bins that could still win. An instance runs once.
 */
public final class BeamSearch {
    /** Histograms asked for in one call, which bounds the memory of a wide search on a wide table. */
    private static final int HISTOGRAMS_PER_CALL = 4096;

    private final Primitives data;
    private final Target target;
    private final Measure measure;
    private final SearchSettings settings;
    private final List<Attribute> attributes = new ArrayList<>();
    private final LongAdder hypotheses = new LongAdder();

    private record Attribute(ColumnInfo column, Bins bins) {}

    /** The answer, best first, and the number of extensions whose quality was computed. */
    public record Outcome(List<Finding> findings, long hypotheses) {}

    /** What one level took. */
    public record Level(int number, int parents, long hypotheses, Duration time) {}

    /** Searches the named columns, which do not include the target's. */
    public BeamSearch(Primitives data, Target target, List<String> columns, SearchSettings settings) {
        this.data = data;
        this.target = target;
        this.measure = target.measure();
        this.settings = settings;
        Set<String> wanted = new HashSet<>(columns);
        List<ColumnInfo> chosen = data.table().columns().stream()
                .filter(column -> wanted.contains(column.name()))
                .toList();
        List<Bins> bins = data.bins(chosen.stream().map(ColumnInfo::name).toList());
        for (int i = 0; i < chosen.size(); i++) {
            attributes.add(new Attribute(chosen.get(i), bins.get(i)));
        }
    }

    public Outcome run(Consumer<Level> listener) {
        Leaders answer = new Leaders(settings.top(), Double.MIN_VALUE);
        Rule root = new Rule(
                Cover.ALL, target.baseline().rows(), (long) target.baseline().sum(), 0);
        List<Beam> beams = settings.direction().signs().stream()
                .map(sign -> new Beam(new Scorer(settings.quality(), target, sign), root, answer))
                .toList();
        for (int level = 1; level <= settings.depth(); level++) {
            long started = System.nanoTime();
            long testedBefore = hypotheses.sum();

            List<Extender.Parent> parents = startLevel(beams, level == settings.depth() ? 0 : settings.width());
            if (parents.isEmpty()) {
                break;
            }
            Batches.of(parents, Math.max(1, HISTOGRAMS_PER_CALL / Math.max(1, attributes.size())))
                    .forEach(this::extend);
            beams.forEach(Beam::finishLevel);
            listener.accept(new Level(
                    level,
                    parents.size(),
                    hypotheses.sum() - testedBefore,
                    Duration.ofNanos(System.nanoTime() - started)));
        }
        return new Outcome(target.report(answer.best(), settings.quality(), data), hypotheses.sum());
    }

    private List<Extender.Parent> startLevel(List<Beam> beams, int width) {
        List<Extender.Parent> parents = new ArrayList<>();
        for (Beam beam : beams) {
            beam.startLevel(width);
            for (Rule rule : beam.rules()) {
                parents.add(new Extender.Parent(
                        beam, rule, target.population().semijoin(rule.cover()), settings.minCover(), hypotheses));
            }
        }
        return parents;
    }

    private void extend(List<Extender.Parent> parents) {
        List<List<Attribute>> free =
                parents.stream().map(parent -> freeAttributes(parent.rows())).toList();
        List<HistogramRequest> requests = new ArrayList<>();
        for (int i = 0; i < parents.size(); i++) {
            requests.add(new HistogramRequest(
                    parents.get(i).rows(),
                    free.get(i).stream()
                            .map(attribute -> attribute.column().name())
                            .toList()));
        }
        List<List<Histogram>> histograms = data.histograms(requests, measure);
        List<Extender> doubtful = new ArrayList<>();
        for (int i = 0; i < parents.size(); i++) {
            for (int j = 0; j < free.get(i).size(); j++) {
                for (Extender extender : extenders(
                        parents.get(i), free.get(i).get(j), histograms.get(i).get(j))) {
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
        resolve(doubtful, expectedThreshold(doubtful));
        resolve(doubtful, Double.NEGATIVE_INFINITY);
    }

    /** Vertical zooming: a column that the cover has fixed has nothing more to tell. */
    private List<Attribute> freeAttributes(Cover cover) {
        Set<String> fixed = cover.conditions().stream()
                .filter(Condition::fixesColumn)
                .map(Condition::column)
                .collect(Collectors.toSet());
        return attributes.stream()
                .filter(attribute -> !fixed.contains(attribute.column().name()))
                .toList();
    }

    private static List<Extender> extenders(Extender.Parent parent, Attribute attribute, Histogram histogram) {
        ColumnInfo column = attribute.column();
        Extender values = new ValueExtender(parent, column, attribute.bins(), histogram);
        if (!column.type().isOrdered()) {
            return List.of(values);
        }
        return List.of(
                values,
                new CutExtender(parent, column.name(), Operator.AT_MOST, attribute.bins(), histogram),
                new CutExtender(parent, column.name(), Operator.AT_LEAST, attribute.bins(), histogram));
    }

    private double expectedThreshold(List<Extender> doubtful) {
        double[] assured =
                doubtful.stream().mapToDouble(Extender::assured).sorted().toArray();
        int rank = 2
                * Math.max(settings.width(), settings.top())
                * settings.direction().signs().size();
        return rank <= assured.length ? assured[assured.length - rank] : Double.NEGATIVE_INFINITY;
    }

    private void resolve(List<Extender> extenders, double expected) {
        double[] thresholds = extenders.stream()
                .mapToDouble(
                        extender -> Math.max(expected, extender.parent.beam().threshold()))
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
