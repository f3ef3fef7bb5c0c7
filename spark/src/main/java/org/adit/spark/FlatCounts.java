package org.adit.spark;

import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafHistograms;

/** Histograms as one array, which is cheap to send and to add up. */
final class FlatCounts {
    private FlatCounts() {}

    static long[] flatten(List<List<Histogram>> answers) {
        List<Histogram> all = answers.stream().flatMap(List::stream).toList();
        LongBuffer numbers =
                LongBuffer.allocate(2 * all.stream().mapToInt(Histogram::size).sum());
        for (Histogram histogram : all) {
            for (int bin = 0; bin < histogram.size(); bin++) {
                numbers.put(histogram.count(bin));
            }
            for (int bin = 0; bin < histogram.size(); bin++) {
                numbers.put(histogram.sum(bin));
            }
        }
        return numbers.array();
    }

    static long[] add(long[] first, long[] second) {
        Arrays.setAll(first, at -> first[at] + second[at]);
        return first;
    }

    static int[] addCounts(int[] first, int[] second) {
        for (int at = 0; at < first.length; at++) {
            first[at] += second[at];
        }
        return first;
    }

    static int[] flatten(List<LeafHistograms> leaves, int cells) {
        IntBuffer numbers = IntBuffer.allocate(Math.multiplyExact(leaves.size(), cells));
        for (LeafHistograms leaf : leaves) {
            for (int label = 0; label < leaf.classes(); label++) {
                numbers.put((int) leaf.total(label));
            }
            for (int column = 0; column < leaf.columns(); column++) {
                for (int bin = 0; bin < leaf.bins(column); bin++) {
                    for (int label = 0; label < leaf.classes(); label++) {
                        numbers.put((int) leaf.count(column, bin, label));
                    }
                }
            }
        }
        return numbers.array();
    }

    static Histogram nextHistogram(LongBuffer numbers, int bins) {
        long[] counts = new long[bins];
        long[] sums = new long[bins];
        numbers.get(counts).get(sums);
        return new Histogram(counts, sums);
    }

    static LeafHistograms nextLeaf(IntBuffer numbers, int classes, List<Integer> sizes) {
        IntFunction<int[]> next = size -> {
            int[] part = new int[size];
            numbers.get(part);
            return part;
        };
        return new LeafHistograms(
                next.apply(classes), sizes.stream().map(next::apply).toArray(int[][]::new));
    }
}
