package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;

/** Counts covers and their histograms. It keeps the answers, as even a repeated question would cost a job. */
final class CoverCounts {
    private static final int KEPT_ANSWERS = 20_000;

    private final Segments segments;
    private final Map<Cover, Long> counted = new HashMap<>();
    private final Map<HistogramKey, Histogram> known = new HashMap<>();

    private record HistogramKey(Cover cover, Lanes lanes, String column) {}

    CoverCounts(Segments segments) {
        this.segments = segments;
    }

    long[] count(List<Cover> covers) {
        if (counted.size() > KEPT_ANSWERS) {
            counted.clear();
        }
        counted.put(Cover.ALL, segments.shards().table.rows());
        List<Cover> unknown = covers.stream()
                .distinct()
                .filter(cover -> !counted.containsKey(cover))
                .toList();
        if (!unknown.isEmpty()) {
            long[] counts = segments.sum(unknown.stream(), engine -> engine.count(unknown), FlatCounts::add);
            IntStream.range(0, counts.length).forEach(at -> counted.put(unknown.get(at), counts[at]));
        }
        return covers.stream()
                .mapToLong(cover -> requireNonNull(counted.get(cover)))
                .toArray();
    }

    List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        if (known.size() > KEPT_ANSWERS) {
            known.clear();
        }
        List<HistogramRequest> unknown = requests.stream()
                .distinct()
                .filter(request -> !request.columns().stream()
                        .allMatch(column -> known.containsKey(new HistogramKey(request.cover(), lanes, column))))
                .toList();
        if (!unknown.isEmpty()) {
            LongBuffer numbers = LongBuffer.wrap(segments.sum(
                    segments.with(lanes, unknown.stream().map(HistogramRequest::cover)),
                    engine -> FlatCounts.flatten(engine.histograms(unknown, lanes)),
                    FlatCounts::add));
            for (HistogramRequest request : unknown) {
                for (String column : request.columns()) {
                    Histogram histogram = FlatCounts.nextHistogram(
                            numbers, lanes.size(), segments.binsOf(column).size());
                    known.put(new HistogramKey(request.cover(), lanes, column), histogram);
                    counted.put(request.cover(), histogram.totalCount());
                }
            }
        }
        return requests.stream()
                .map(request -> request.columns().stream()
                        .map(column -> requireNonNull(known.get(new HistogramKey(request.cover(), lanes, column))))
                        .toList())
                .toList();
    }
}
