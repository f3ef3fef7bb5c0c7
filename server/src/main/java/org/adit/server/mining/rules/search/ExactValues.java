package org.adit.server.mining.rules.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.mining.rules.Attribute;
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
        List<Integer> occupied = IntStream.range(1, histogram.size())
                .filter(bin -> histogram.count(bin) > 0)
                .boxed()
                .toList();
        return new ExactValues(open(population, rows, attribute, histogram, occupied));
    }

    /** The values of these bins. Only those with several are read. */
    static List<ValueCounts> open(
            Population population, Cover rows, Attribute attribute, Histogram histogram, List<Integer> wanted) {
        Map<Integer, ValueCounts> opened = new ConcurrentHashMap<>(2 * wanted.size());
        List<BinRequest> requests = new ArrayList<>();
        for (int bin : wanted) {
            Bins.Range range = attribute.bins().range(bin);
            if (range.isSingleValue()) {
                opened.put(
                        bin,
                        new ValueCounts(
                                new Histogram(new long[] {histogram.count(bin)}, new long[] {histogram.sum(bin)}),
                                index -> range.low()));
            } else {
                requests.add(new BinRequest(rows, attribute.name(), bin));
            }
        }
        if (!requests.isEmpty()) {
            population
                    .data()
                    .values(
                            requests,
                            population.measure(),
                            (values, request) ->
                                    opened.put(requests.get(request).bin(), values));
        }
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
