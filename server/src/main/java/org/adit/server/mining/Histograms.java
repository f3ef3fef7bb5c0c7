package org.adit.server.mining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;

/** Looks at one column in one cover, through calls that are made for batches. */
public final class Histograms {
    private Histograms() {}

    public static Histogram one(Primitives data, Cover rows, String column, Lanes lanes) {
        return data.histograms(List.of(new HistogramRequest(rows, List.of(column))), lanes)
                .getFirst()
                .getFirst();
    }

    /** The bins that have rows, without that of the missing values. */
    public static List<Integer> occupiedBins(Histogram histogram) {
        return IntStream.range(1, histogram.size())
                .filter(bin -> histogram.count(bin) > 0)
                .boxed()
                .toList();
    }

    /** Hands over the values of each wanted bin and its number, on any thread. Only bins with several values are read. */
    public static void open(
            Primitives data,
            Cover rows,
            Attribute attribute,
            Lanes lanes,
            Histogram histogram,
            List<Integer> wanted,
            ObjIntConsumer<ValueCounts> receiver) {
        List<BinRequest> requests = requestsFor(rows, attribute, histogram, wanted, receiver);
        if (!requests.isEmpty()) {
            data.values(
                    requests,
                    lanes,
                    (values, request) ->
                            receiver.accept(values, requests.get(request).bin()));
        }
    }

    /** The same for a reader that takes large bins in parts, and has no use for their numbers. */
    public static void read(
            Primitives data,
            Cover rows,
            Attribute attribute,
            Lanes lanes,
            Histogram histogram,
            List<Integer> wanted,
            BinReader reader) {
        List<BinRequest> requests =
                requestsFor(rows, attribute, histogram, wanted, (values, bin) -> reader.readWhole(-1, values));
        if (!requests.isEmpty()) {
            data.readBins(requests, lanes, reader);
        }
    }

    /**
     * The same with all values in ascending order and on this thread, so that the reader may make calls of its own. It gets the number
     * of a bin in place of that of a request.
     */
    public static void readInOrder(
            Primitives data,
            Cover rows,
            Attribute attribute,
            Lanes lanes,
            Histogram histogram,
            List<Integer> wanted,
            BinReader reader) {
        Histogram nothingAround = new Histogram(new long[histogram.lanes()][2]);
        ValueCounts[] whole = new ValueCounts[histogram.size()];
        Deque<Integer> waiting = new ArrayDeque<>(wanted);
        IntConsumer catchUp = limit -> {
            while (!waiting.isEmpty() && waiting.getFirst() < limit) {
                int bin = waiting.removeFirst();
                if (whole[bin] != null) {
                    reader.read(bin, nothingAround, whole[bin]);
                }
            }
        };
        if (data.readsBinsInParts()) {
            List<BinRequest> requests =
                    requestsFor(rows, attribute, histogram, wanted, (values, bin) -> whole[bin] = values);
            data.readBins(requests, lanes, new BinReader() {
                @Override
                public void read(int request, Histogram around, ValueCounts values) {
                    catchUp.accept(requests.get(request).bin());
                    reader.read(requests.get(request).bin(), around, values);
                }

                @Override
                public IntPredicate needs(int request, List<ValueRun> runs) {
                    return reader.needs(requests.get(request).bin(), runs);
                }
            });
        } else {
            open(data, rows, attribute, lanes, histogram, wanted, (values, bin) -> whole[bin] = values);
        }
        catchUp.accept(histogram.size());
    }

    /** Hands over the bins of one value, and returns the requests for the others. */
    private static List<BinRequest> requestsFor(
            Cover rows,
            Attribute attribute,
            Histogram histogram,
            List<Integer> wanted,
            ObjIntConsumer<ValueCounts> receiver) {
        List<BinRequest> requests = new ArrayList<>();
        for (int bin : wanted) {
            Bins.Range range = attribute.bins().range(bin);
            if (range.isSingleValue()) {
                long[][] amounts = new long[histogram.lanes()][];
                Arrays.setAll(amounts, lane -> new long[] {histogram.amount(lane, bin)});
                receiver.accept(new ValueCounts(new Histogram(amounts), index -> range.low()), bin);
            } else {
                requests.add(new BinRequest(rows, attribute.name(), bin));
            }
        }
        return requests;
    }

    /** What each of some covers adds up to. */
    public static List<Figures> figures(Primitives data, List<Cover> covers, Lanes lanes) {
        return data.laneTotals(covers, lanes).stream().map(Figures::new).toList();
    }
}
