package org.adit.server.mining.rules.search;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Population;

/**
 * Every value of a column inside a cover, ascending, with the figures of the values before each.
 */
final class ExactValues {
    private final List<ValueCounts> bins;

    /** Its entry at an index holds the figures of all smaller values. */
    private final Histogram before;

    private ExactValues(List<ValueCounts> bins, int lanes) {
        this.bins = bins;
        long[][] sums =
                new long[lanes][bins.stream().mapToInt(ValueCounts::size).sum() + 1];
        for (int lane = 0; lane < lanes; lane++) {
            int index = 0;
            for (ValueCounts bin : bins) {
                for (int i = 0; i < bin.size(); i++, index++) {
                    sums[lane][index + 1] = sums[lane][index] + bin.histogram().amount(lane, i);
                }
            }
        }
        this.before = new Histogram(sums);
    }

    static ExactValues of(Population population, Cover rows, Attribute attribute, Histogram histogram) {
        return new ExactValues(
                open(population, rows, attribute, histogram, Histograms.occupiedBins(histogram)), histogram.lanes());
    }

    /** The values of these bins, in their order. */
    static List<ValueCounts> open(
            Population population, Cover rows, Attribute attribute, Histogram histogram, List<Integer> wanted) {
        Map<Integer, ValueCounts> opened = new ConcurrentHashMap<>(2 * wanted.size());
        Histograms.open(
                population.data(),
                rows,
                attribute,
                population.lanes(),
                histogram,
                wanted,
                (values, bin) -> opened.put(bin, values));
        return wanted.stream().map(bin -> requireNonNull(opened.get(bin))).toList();
    }

    int size() {
        return before.size() - 1;
    }

    int lanes() {
        return before.lanes();
    }

    /** The rows of the values from {@code start} up to but not including {@code end}, which may be {@link #size}. */
    long rowsBetween(int start, int end) {
        return before.count(end) - before.count(start);
    }

    /** The figures of the same values, written into {@code result}. */
    Figures between(int start, int end, RunningFigures result) {
        return result.setToBin(before, end).subtractBin(before, start);
    }

    Value value(int index) {
        int bin = 0;
        int left = index;
        for (; left >= bins.get(bin).size(); bin++) {
            left -= bins.get(bin).size();
        }
        return bins.get(bin).value(left);
    }
}
