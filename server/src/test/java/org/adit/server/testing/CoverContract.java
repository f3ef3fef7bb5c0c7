package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The histograms, values and totals of covers. */
abstract class CoverContract extends ContractTable {
    CoverContract(Primitives data) {
        super(data);
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void histograms(Lanes lanes) {
        List<HistogramRequest> requests = COVERS.stream()
                .map(cover -> new HistogramRequest(cover, COLUMNS))
                .toList();
        List<List<Histogram>> answers = data.histograms(requests, lanes);
        for (int request = 0; request < requests.size(); request++) {
            for (String column : COLUMNS) {
                Histogram histogram = answers.get(request).get(COLUMNS.indexOf(column));
                assertThat(List.of(histogram.size(), histogram.lanes()))
                        .containsExactly(bins(column).size(), lanes.size());
                Map<Integer, List<Long>> actual = new HashMap<>();
                IntStream.range(0, histogram.size())
                        .forEach(bin ->
                                putUnlessEmpty(actual, bin, amounts(lanes, lane -> histogram.amount(lane, bin))));
                assertThat(actual)
                        .as(column + " in " + COVERS.get(request))
                        .isEqualTo(sumBy(COVERS.get(request), lanes, row -> binOf(column, row)));
            }
        }
    }

    /** The second call finds the covers' conditions cached. */
    @ParameterizedTest
    @MethodSource("lanes")
    final void laneTotals(Lanes lanes) {
        for (int call = 0; call < 2; call++) {
            List<long[]> answers = data.laneTotals(COVERS, lanes);
            for (int cover = 0; cover < COVERS.size(); cover++) {
                long[] totals = answers.get(cover);
                Map<Integer, List<Long>> actual = new HashMap<>();
                putUnlessEmpty(actual, 0, amounts(lanes, lane -> totals[lane]));
                assertThat(actual).as("%s", COVERS.get(cover)).isEqualTo(sumBy(COVERS.get(cover), lanes, row -> 0));
            }
        }
    }

    @Test
    final void aMeasureIsLaneOne() {
        List<HistogramRequest> request = List.of(new HistogramRequest(LATE, List.of("town")));
        for (Measure measure :
                List.of(Measure.NONE, new Measure.Membership(SMALL), new Measure.Sum("whole", Value.of(-20), 4))) {
            Histogram histogram = data.histograms(request, measure).getFirst().getFirst();
            List<Long> expected =
                    sumBy(LATE, Lanes.of(measure), row -> binOf("town", row)).get(1);
            assertThat(histogram.count(1)).isEqualTo(expected.getFirst());
            assertThat(histogram.sum(1)).isEqualTo(expected.size() > 1 ? expected.getLast() : 0);
        }
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void valuesInsideBins(Lanes lanes) {
        List<BinRequest> requests = COVERS.stream()
                .flatMap(cover -> COLUMNS.stream()
                        .flatMap(column -> someBins(column).mapToObj(bin -> new BinRequest(cover, column, bin))))
                .toList();
        Map<Integer, ValueCounts> answers = new ConcurrentHashMap<>();
        data.values(
                requests,
                lanes,
                (values, index) -> assertThat(answers.put(index, values)).isNull());
        assertThat(answers).hasSameSizeAs(requests);
        answers.forEach((index, values) -> {
            BinRequest request = requests.get(index);
            Map<Value, List<Long>> expected = new TreeMap<>(
                    sumBy(request.cover(), lanes, row -> valueInBin(request.column(), request.bin(), row)));
            assertThat(IntStream.range(0, values.size())
                            .mapToObj(at -> Map.entry(
                                    values.value(at),
                                    amounts(lanes, lane -> values.histogram().amount(lane, at)))))
                    .as(request.toString())
                    .containsExactlyElementsOf(expected.entrySet());
        });
    }

    @Test
    final void totals() {
        for (String column : List.of("whole", "fraction")) {
            List<Totals> answers = data.totals(COVERS, column);
            for (int i = 0; i < COVERS.size(); i++) {
                List<Value.Numeric> numbers = numbersOf(COVERS.get(i), column, row -> true);
                Totals totals = answers.get(i);
                assertThat(totals.count()).isEqualTo(numbers.size());
                assertThat(totals.sum()).isEqualByComparingTo(sumOf(numbers));
                assertThat(totals.min()).isEqualTo(numbers.isEmpty() ? null : numbers.getFirst());
                assertThat(totals.max()).isEqualTo(numbers.isEmpty() ? null : numbers.getLast());
            }
        }
    }
}
