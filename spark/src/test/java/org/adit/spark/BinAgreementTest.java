package org.adit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.ingest.encode.QuantileBinner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Narrows down the bins of a long column without a cluster, and counts the jobs that this would take. */
class BinAgreementTest {
    private static final int VALUES = 2_000_000;
    private static final int PAGE = 100_000;

    private static LongSupplier rowsOfValue(String shape) {
        SplittableRandom random = new SplittableRandom(1);
        return switch (shape) {
            case "unique" -> () -> 1;
            case "repeats" -> () -> random.nextInt(20) == 0 ? 2 : 1;
            case "uneven" -> () -> random.nextInt(1, 100);
            case "spikes" -> () -> random.nextInt(30_000) == 0 ? random.nextInt(1, 100_000) : 1;
            default -> () -> (long) (1 / (1e-6 + random.nextDouble()) + 1);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"unique", "repeats", "uneven", "spikes", "long tail"})
    void findsTheBinsOfOnePassInAFewJobs(String shape) {
        long[] rows = LongStream.generate(rowsOfValue(shape)).limit(VALUES).toArray();
        Page all = new Page(
                ValueTable.of(new ValueCounts(new Histogram(new long[][] {rows}), index -> Value.of(index))), 1);
        AtomicInteger jobs = new AtomicInteger();

        List<Bins> found = BinAgreement.narrowDown(
                List.of(Span.piecesOf(0, 0, VALUES, all.summarize(0, VALUES, VALUES / PAGE))), (spans, pieces) -> {
                    jobs.incrementAndGet();
                    return spans.stream()
                            .map(span -> Span.piecesOf(
                                    0,
                                    span.from(),
                                    span.to(),
                                    all.summarize(span.from(), span.to(), pieces.applyAsInt(span.size()))))
                            .toList();
                });

        assertThat(found).containsExactly(inOnePass(rows));
        assertThat(jobs.get()).isLessThanOrEqualTo(shape.equals("unique") ? 3 : 12);
    }

    private static Bins inOnePass(long[] rows) {
        QuantileBinner binner =
                new QuantileBinner(rows.length, LongStream.of(rows).sum());
        int[] starts = IntStream.rangeClosed(0, rows.length)
                .filter(at -> at == rows.length || binner.startsBin(rows[at]))
                .toArray();
        List<Bins.Range> ranges = new ArrayList<>();
        for (int bin = 1; bin < starts.length; bin++) {
            ranges.add(new Bins.Range(
                    Value.of(starts[bin - 1]),
                    Value.of(starts[bin] - 1),
                    IntStream.range(starts[bin - 1], starts[bin])
                            .mapToLong(at -> rows[at])
                            .max()
                            .orElseThrow()));
        }
        return new Bins(ranges);
    }
}
