package org.adit.server.mining.rules.search;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.rules.Population;

/** Every value of a column inside a cover, ascending, with the rows and the sum before each. */
final class ExactValues {
    private final List<ValueCounts> bins;
    private final long[] rowsBefore;
    private final long[] sumsBefore;

    private ExactValues(List<ValueCounts> bins) {
        this.bins = bins;
        int size = bins.stream().mapToInt(ValueCounts::size).sum();
        rowsBefore = new long[size + 1];
        sumsBefore = new long[size + 1];
        int index = 0;
        for (ValueCounts bin : bins) {
            for (int i = 0; i < bin.size(); i++, index++) {
                rowsBefore[index + 1] = rowsBefore[index] + bin.histogram().count(i);
                sumsBefore[index + 1] = sumsBefore[index] + bin.histogram().sum(i);
            }
        }
    }

    static ExactValues of(Population population, Cover rows, Attribute attribute, Histogram histogram) {
        return new ExactValues(open(population, rows, attribute, histogram, Histograms.occupiedBins(histogram)));
    }

    /** The values of these bins, in their order. */
    static List<ValueCounts> open(
            Population population, Cover rows, Attribute attribute, Histogram histogram, List<Integer> wanted) {
        Map<Integer, ValueCounts> opened = new ConcurrentHashMap<>(2 * wanted.size());
        Histograms.open(
                population.data(),
                rows,
                attribute,
                Lanes.of(population.measure()),
                histogram,
                wanted,
                (values, bin) -> opened.put(bin, values));
        return wanted.stream().map(bin -> requireNonNull(opened.get(bin))).toList();
    }

    int size() {
        return rowsBefore.length - 1;
    }

    /** The index may be {@link #size}. */
    long rowsBefore(int index) {
        return rowsBefore[index];
    }

    long sumBefore(int index) {
        return sumsBefore[index];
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
