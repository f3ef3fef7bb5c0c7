package org.adit.server.mining.combi;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Histograms;

/** Exact quantiles, from a histogram and the values of the few bins that hold them. */
public final class Quantiles {
    private Quantiles() {}

    /**
     * Divides the sorted values into equal parts, and returns the first value of each part and then the highest value.
     * Empty if all are missing.
     */
    public static List<Value> of(Primitives data, Cover rows, String column, int parts) {
        Bins bins = data.bins(List.of(column)).getFirst();
        Histogram histogram = Histograms.one(data, rows, column, Lanes.ROWS);
        long total = histogram.totalCount() - histogram.count(Bins.MISSING);
        if (total == 0) {
            return List.of();
        }
        Value[] quantiles = new Value[parts + 1];
        long[] ranks = new long[parts + 1];
        Map<Integer, List<Integer>> partsByBin = new TreeMap<>();
        long before = 0;
        for (int part = 0, bin = 1; part <= parts; part++) {
            long rank = Math.min(total - 1, total * part / parts);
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
        data.values(
                partsByBin.keySet().stream()
                        .map(bin -> new BinRequest(rows, column, bin))
                        .toList(),
                Lanes.ROWS,
                (values, request) -> {
                    int index = 0;
                    long passed = 0;
                    for (int part : partsByRequest.get(request)) {
                        while (passed + values.histogram().count(index) <= ranks[part]) {
                            passed += values.histogram().count(index++);
                        }
                        quantiles[part] = values.value(index);
                    }
                });
        return List.of(quantiles);
    }
}
