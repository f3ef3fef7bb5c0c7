package org.adit.server.mining;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.jspecify.annotations.Nullable;

/**
 * What a column holds inside a cover.
 *
 * @param min null if every value is missing, as is {@code max}
 */
public record ColumnProfile(
        ColumnInfo column, @Nullable Value min, @Nullable Value max) {
    public static List<ColumnProfile> of(Primitives data, Cover cover, List<String> columns) {
        List<ColumnProfile> profiles = new ArrayList<>();
        List<Bins> bins = data.bins(columns);
        Map<String, ColumnInfo> known =
                data.table().columns().stream().collect(Collectors.toMap(ColumnInfo::name, column -> column));
        List<Histogram> histograms = data.histograms(List.of(new HistogramRequest(cover, columns)), Lanes.ROWS)
                .getFirst();
        for (int i = 0; i < columns.size(); i++) {
            ColumnInfo column = requireNonNull(known.get(columns.get(i)));
            List<Bins.Range> ranges = bins.get(i).ranges();
            if (!cover.equals(Cover.ALL)) {
                profiles.add(counted(data, cover, column, bins.get(i), histograms.get(i)));
            } else if (ranges.isEmpty()) {
                profiles.add(new ColumnProfile(column, null, null));
            } else {
                profiles.add(new ColumnProfile(
                        column, ranges.getFirst().low(), ranges.getLast().high()));
            }
        }
        return profiles;
    }

    private static ColumnProfile counted(
            Primitives data, Cover cover, ColumnInfo column, Bins bins, Histogram histogram) {
        NavigableSet<Value> ends = new TreeSet<>();
        LongAdder distinct = new LongAdder();
        Set<Value> shared = Collections.synchronizedSet(ends);
        BinReader reader = new BinReader() {
            @Override
            public void read(int request, Histogram around, ValueCounts values) {
                add(values.value(0), values.value(values.size() - 1), values.size());
            }

            @Override
            public IntPredicate needs(int request, List<ValueRun> runs) {
                runs.forEach(run -> add(run.low(), run.high(), run.values()));
                return run -> false;
            }

            private void add(Value low, Value high, long values) {
                shared.addAll(List.of(low, high));
                distinct.add(values);
            }
        };
        Histograms.read(
                data,
                cover,
                new Attribute(column, bins),
                Lanes.ROWS,
                histogram,
                Histograms.occupiedBins(histogram),
                reader);
        return new ColumnProfile(
                new ColumnInfo(column.name(), column.type(), distinct.sum(), histogram.count(Bins.MISSING)),
                ends.isEmpty() ? null : ends.first(),
                ends.isEmpty() ? null : ends.last());
    }

    /** The lowest values of a column inside a cover. */
    public static List<Value> firstValues(Primitives data, Cover cover, String column, int limit) {
        Histogram histogram = Histograms.one(data, cover, column, Lanes.ROWS);
        Attribute attribute = Attribute.of(data, List.of(column)).getFirst();
        List<Integer> lowest =
                Histograms.occupiedBins(histogram).stream().limit(limit).toList();
        NavigableSet<Value> found = new TreeSet<>();
        Histograms.read(data, cover, attribute, Lanes.ROWS, histogram, lowest, new BinReader() {
            @Override
            public void read(int request, Histogram around, ValueCounts values) {
                List<Value> first = IntStream.range(0, Math.min(limit, values.size()))
                        .mapToObj(values::value)
                        .toList();
                synchronized (found) {
                    found.addAll(first);
                    while (found.size() > limit) {
                        found.removeLast();
                    }
                }
            }

            @Override
            public IntPredicate needs(int request, List<ValueRun> runs) {
                return run -> run < limit;
            }
        });
        return found.stream().limit(limit).toList();
    }

    /** Whether a column of numbers has no fraction inside a cover. */
    public static boolean holdsWholeNumbers(Primitives data, Cover cover, String column) {
        Attribute attribute = Attribute.of(data, List.of(column)).getFirst();
        Histogram histogram = Histograms.one(data, cover, column, Lanes.ROWS);
        List<Integer> bins = Histograms.occupiedBins(histogram);
        AtomicBoolean whole = new AtomicBoolean(true);
        // Most columns with fractions show one in their middle bin.
        for (List<Integer> wanted :
                List.of(bins.stream().skip(bins.size() / 2).limit(1).toList(), bins)) {
            if (whole.get()) {
                Histograms.read(data, cover, attribute, Lanes.ROWS, histogram, wanted, (request, around, values) -> {
                    if (!IntStream.range(0, values.size())
                            .allMatch(index -> values.value(index) instanceof Value.Whole)) {
                        whole.set(false);
                    }
                });
            }
        }
        return whole.get();
    }
}
