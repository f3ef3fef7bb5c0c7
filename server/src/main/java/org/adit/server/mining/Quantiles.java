package org.adit.server.mining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;

/** Exact quantiles, from a histogram and the values of the few bins that hold them. */
public final class Quantiles {
    private Quantiles() {}

    /**
     * Divides the sorted values into equal parts, and returns the first value of each part and then the highest value.
     * Empty if all are missing.
     */
    public static List<Value> of(Primitives data, Cover rows, String column, int parts) {
        return atRanks(
                data,
                rows,
                column,
                total -> LongStream.rangeClosed(0, parts)
                        .map(part -> total / parts * part + total % parts * part / parts)
                        .toArray());
    }

    /**
     * The values at some places among the sorted ones, or none if all are missing.
     *
     * @param ranking gives ascending places, counted from 0, for a number of values; one past an end stands for that end
     */
    public static List<Value> atRanks(Primitives data, Cover rows, String column, LongFunction<long[]> ranking) {
        Bins bins = data.bins(List.of(column)).getFirst();
        Histogram histogram = Histograms.one(data, rows, column, Lanes.ROWS);
        long total = histogram.totalCount() - histogram.count(Bins.MISSING);
        if (total == 0) {
            return List.of();
        }
        long[] ranks = ranking.apply(total);
        Value[] quantiles = new Value[ranks.length];
        Map<Integer, List<Integer>> partsByBin = new TreeMap<>();
        long before = 0;
        for (int part = 0, bin = 1; part < ranks.length; part++) {
            long rank = Math.clamp(ranks[part], 0, total - 1);
            while (before + histogram.count(bin) <= rank) {
                before += histogram.count(bin++);
            }
            ranks[part] = rank - before;
            quantiles[part] = bins.range(bin).low();
            if (!bins.range(bin).isSingleValue()) {
                partsByBin.computeIfAbsent(bin, absent -> new ArrayList<>()).add(part);
            }
        }
        List<List<Integer>> partsByRequest = List.copyOf(partsByBin.values());
        BinReader reader = new BinReader() {
            @Override
            public void read(int request, Histogram around, ValueCounts values) {
                long passed = around.count(ValueRun.BELOW);
                long end = passed + values.histogram().totalCount();
                int index = 0;
                for (int part : partsByRequest.get(request)) {
                    if (ranks[part] >= passed && ranks[part] < end) {
                        while (passed + values.histogram().count(index) <= ranks[part]) {
                            passed += values.histogram().count(index++);
                        }
                        quantiles[part] = values.value(index);
                    }
                }
            }

            @Override
            public IntPredicate needs(int request, List<ValueRun> runs) {
                return run -> partsByRequest.get(request).stream()
                        .map(part -> ranks[part] - runs.get(run).amounts().count(ValueRun.BELOW))
                        .anyMatch(rank ->
                                rank >= 0 && rank < runs.get(run).amounts().count(ValueRun.INSIDE));
            }
        };
        data.readBins(
                partsByBin.keySet().stream()
                        .map(bin -> new BinRequest(rows, column, bin))
                        .toList(),
                Lanes.ROWS,
                reader);
        return List.of(quantiles);
    }
}
