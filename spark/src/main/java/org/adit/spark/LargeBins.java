package org.adit.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueRun;
import org.jspecify.annotations.Nullable;

/**
 * Shows a reader bins that have more values than the driver may hold. Each step cuts the runs that the reader needs
 * into shorter ones, until their values fit in one job. If the reader rules out too few, they are taken a batch at a
 * time, depth first. So the driver holds one job's runs for each step, whatever the reader needs.
 */
final class LargeBins {
    private static final int MAX_RUNS_PER_JOB = 1 << 16;
    private static final int MIN_PIECES = 8;

    private final MergedValues merged;
    private final int lanes;
    private final int labels;
    private final int runsPerJob;
    private final long entriesPerJob;
    private final Reader reader;

    /** A {@link BinReader} or a {@link LeafReader}. */
    record Reader(BiFunction<Integer, List<ValueRun>, IntPredicate> needs, Receiver receiver) {}

    /** {@code around} is null for all values of a request. */
    interface Receiver {
        void take(int request, @Nullable Histogram around, ValueTable values);
    }

    /** A span, with the amounts of its bin's lower and higher values in each lane. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Placed(int request, Span span, long[] below, long[] above) {
        Histogram amounts() {
            long[][] amounts = new long[below.length][4];
            for (int lane = 0; lane < below.length; lane++) {
                amounts[lane][ValueRun.BELOW] = below[lane];
                amounts[lane][ValueRun.ABOVE] = above[lane];
                amounts[lane][ValueRun.INSIDE] = span.sum(lane);
                amounts[lane][ValueRun.PEAK] = span.peak(lane);
            }
            return new Histogram(amounts);
        }

        ValueRun toRun() {
            return new ValueRun(span.low(), span.high(), span.size(), amounts());
        }
    }

    LargeBins(MergedValues merged, int lanes, int labels, int valuesPerJob, Reader reader) {
        this.merged = merged;
        this.lanes = lanes;
        this.labels = labels;
        // A run comes as its two ends, with amounts for each label.
        this.runsPerJob = Math.max(MIN_PIECES, Math.min(valuesPerJob / 2, MAX_RUNS_PER_JOB) / labels);
        // A single value cannot be split, and may have an entry for each label.
        this.entriesPerJob = Math.max(valuesPerJob, labels);
        this.reader = reader;
    }

    /** The merged lists are those of so many requests, from the first on. */
    void show(int first, int requests) {
        List<Placed> pages = new ArrayList<>();
        for (int list = 0; list < requests; list++) {
            pages.addAll(place(first + list, merged.spansOf(list), new long[labels * lanes], new long[labels * lanes]));
        }
        descend(needed(pages));
    }

    private void descend(List<Placed> runs) {
        for (int from = 0, to; from < runs.size(); from = to) {
            int toSplit = Math.min(runs.size(), from + runsPerJob / MIN_PIECES);
            to = from;
            for (long entries = 0; to < runs.size(); to++) {
                entries += mostEntries(runs.get(to).span());
                if (entries > entriesPerJob) {
                    break;
                }
            }
            if (to >= toSplit) {
                read(runs.subList(from, to));
            } else {
                to = toSplit;
                descend(needed(split(runs.subList(from, to))));
            }
        }
    }

    /** A value has an entry for each label that its rows have. */
    private long mostEntries(Span span) {
        long rows = IntStream.range(0, labels)
                .mapToLong(label -> span.sum(label * lanes))
                .sum();
        return Math.min(rows, (long) span.size() * labels);
    }

    private void read(List<Placed> runs) {
        List<ValueTable> values = merged.read(spansOf(runs));
        for (int at = 0; at < runs.size(); at++) {
            reader.receiver().take(runs.get(at).request(), runs.get(at).amounts(), values.get(at));
        }
    }

    private List<Placed> split(List<Placed> runs) {
        List<List<Span>> pieces = merged.split(spansOf(runs), size -> Math.min(size, runsPerJob / runs.size()));
        List<Placed> shorter = new ArrayList<>();
        for (int at = 0; at < runs.size(); at++) {
            Placed run = runs.get(at);
            shorter.addAll(place(run.request(), pieces.get(at), run.below(), run.above()));
        }
        return shorter;
    }

    private static List<Span> spansOf(List<Placed> runs) {
        return runs.stream().map(Placed::span).toList();
    }

    /** Takes neighbouring spans, and what lies below and above them all. */
    private List<Placed> place(int request, List<Span> spans, long[] below, long[] above) {
        long[] lower = below.clone();
        long[] higher = above.clone();
        spans.forEach(span -> Arrays.setAll(higher, lane -> higher[lane] + span.sum(lane)));
        List<Placed> placed = new ArrayList<>();
        for (Span span : spans) {
            Arrays.setAll(higher, lane -> higher[lane] - span.sum(lane));
            placed.add(new Placed(request, span, lower.clone(), higher.clone()));
            Arrays.setAll(lower, lane -> lower[lane] + span.sum(lane));
        }
        return placed;
    }

    private List<Placed> needed(List<Placed> runs) {
        Map<Integer, List<Placed>> byRequest =
                runs.stream().collect(Collectors.groupingBy(Placed::request, LinkedHashMap::new, Collectors.toList()));
        List<Placed> needed = new ArrayList<>();
        byRequest.forEach((request, own) -> {
            IntPredicate isNeeded = reader.needs()
                    .apply(request, own.stream().map(Placed::toRun).toList());
            IntStream.range(0, own.size()).filter(isNeeded).mapToObj(own::get).forEach(needed::add);
        });
        return needed;
    }
}
