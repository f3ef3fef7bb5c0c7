package org.adit.spark;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import org.adit.protocol.primitives.Histogram;

/** Histograms as one array, which is cheap to send and to add up. */
final class FlatCounts {
    private FlatCounts() {}

    static long[] flatten(List<List<Histogram>> answers) {
        List<Histogram> all = answers.stream().flatMap(List::stream).toList();
        LongBuffer numbers = LongBuffer.allocate(all.stream()
                .mapToInt(histogram -> histogram.lanes() * histogram.size())
                .sum());
        for (Histogram histogram : all) {
            for (int lane = 0; lane < histogram.lanes(); lane++) {
                for (int bin = 0; bin < histogram.size(); bin++) {
                    numbers.put(histogram.amount(lane, bin));
                }
            }
        }
        return numbers.array();
    }

    static long[] add(long[] first, long[] second) {
        Arrays.setAll(first, at -> first[at] + second[at]);
        return first;
    }

    static Histogram nextHistogram(LongBuffer numbers, int lanes, int bins) {
        long[][] amounts = new long[lanes][bins];
        for (long[] lane : amounts) {
            numbers.get(lane);
        }
        return new Histogram(amounts);
    }

    static int[] addCounts(int[] first, int[] second) {
        for (int at = 0; at < first.length; at++) {
            first[at] += second[at];
        }
        return first;
    }
}
