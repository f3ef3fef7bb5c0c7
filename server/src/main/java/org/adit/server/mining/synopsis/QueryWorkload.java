package org.adit.server.mining.synopsis;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Draws;

/** Queries with their true answers, against which estimators are measured. */
public final class QueryWorkload {
    private static final int SAMPLES = 3;

    private final SynopsisInput input;
    private final List<Cover> queries;
    private final double[] exact;
    private final double whole;

    public QueryWorkload(SynopsisInput input, List<Cover> queries) {
        this.input = input;
        this.queries = queries;
        this.exact = input.answers(queries);
        // Where sums cancel, the total says nothing of their size.
        double largest = DoubleStream.concat(Arrays.stream(exact), Arrays.stream(input.answers(List.of(Cover.ALL))))
                .map(Math::abs)
                .max()
                .orElseThrow();
        this.whole = largest == 0 ? 1 : largest;
    }

    public Accuracy of(String name, int numbers, ToDoubleFunction<Cover> estimator) {
        return Accuracy.of(
                name, numbers, exact, queries.stream().mapToDouble(estimator).toArray(), whole);
    }

    public Accuracy ofEquiDepth(int size, int numbersPerValue) {
        EquiDepthHistogram histogram = new EquiDepthHistogram(input, size, numbersPerValue);
        return of("equi-depth histogram", histogram.numbers(), query -> histogram.estimate(query.conditions()));
    }

    /** The mean over a few samples, each of about as many rows as the size has room for. */
    public Accuracy ofSample(int size, int numbersPerRow) {
        long rows = input.rowCount();
        long wanted = Math.clamp((size - 1L) / numbersPerRow, 1, rows);
        List<Accuracy> tries = IntStream.range(0, SAMPLES)
                .mapToObj(seed -> {
                    SynopsisInput sample = input.within(Draws.sample((double) wanted / rows, 1000 + seed));
                    double factor = (double) rows / Math.max(1, sample.rowCount());
                    return Accuracy.of(
                            "",
                            0,
                            exact,
                            Arrays.stream(sample.answers(queries))
                                    .map(answer -> answer * factor)
                                    .toArray(),
                            whole);
                })
                .toList();
        ToDoubleFunction<ToDoubleFunction<Accuracy>> mean =
                figure -> tries.stream().mapToDouble(figure).average().orElseThrow();
        return new Accuracy(
                "random sample",
                (int) (1 + wanted * numbersPerRow),
                mean.applyAsDouble(Accuracy::mean),
                mean.applyAsDouble(Accuracy::max),
                mean.applyAsDouble(Accuracy::relative));
    }
}
