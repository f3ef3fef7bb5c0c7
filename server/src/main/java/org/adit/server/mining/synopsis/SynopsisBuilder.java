package org.adit.server.mining.synopsis;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.mining.synopsis.substring.CatalogBuilder;
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.mining.synopsis.wavelet.Loss;
import org.adit.server.mining.synopsis.wavelet.Pruning;
import org.adit.server.mining.synopsis.wavelet.WaveletBuilder;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.jspecify.annotations.Nullable;

/**
 * Builds a synopsis and measures its accuracy. Where the settings leave the method or strategy open, it builds each
 * suitable one and keeps the one that answers sample queries best.
 */
public final class SynopsisBuilder {
    public static final int QUERIES = 200;

    /** A dense cube is tried where there is a row for every so many cells. */
    private static final int DENSE_CELLS_PER_ROW = 20;

    private final SynopsisInput input;
    private final Settings settings;
    private final LongFunction<MemorySegment> memory;
    private final long rows;

    /** A null leaves the choice to the builder, as does a resolution of 0. */
    public record Settings(
            @Nullable Method method,
            int size,
            int resolution,
            Pruning pruning,
            Loss loss,
            @Nullable Strategy strategy) {
        /** The default settings for a method and a size. */
        public static Settings of(@Nullable Method method, int size) {
            return new Settings(method, size, 0, Pruning.SWAP, new Loss(Loss.Measure.ABSOLUTE, Loss.Norm.MEAN), null);
        }
    }

    /** {@code memory} allocates the bytes of a dense cube, and must return them zeroed. */
    public SynopsisBuilder(SynopsisInput input, Settings settings, LongFunction<MemorySegment> memory) {
        this.input = input;
        this.settings = settings;
        this.memory = memory;
        this.rows = input.rowCount();
    }

    public Synopsis build(Synopsis.Origin origin) {
        Totals sums = input.measure() == null
                ? null
                : input.data().totals(List.of(input.rows()), input.measure()).getFirst();
        boolean isSigned = sums != null && sums.min() != null && sums.min().toDouble() < 0;
        double total = sums == null ? (double) rows : sums.sum().doubleValue();
        List<Synopsis> candidates = new ArrayList<>();
        for (Method method : settings.method() != null ? List.of(settings.method()) : suitableMethods()) {
            models(method)
                    .forEach(model -> candidates.add(new Synopsis(
                            method, origin, input.columns(), input.measure(), total, isSigned, model, List.of())));
        }
        SampleQueries queries = new SampleQueries(input);
        Method method = candidates.getFirst().method();
        Synopsis best = candidates.size() == 1
                ? candidates.getFirst()
                : bestOf(candidates, new QueryWorkload(input, queries.draw(QUERIES, method)));
        // Accuracy is measured on fresh queries, because the winner was chosen to fit the earlier ones.
        QueryWorkload workload = new QueryWorkload(input, queries.draw(QUERIES, method));
        int numbers = best.model().numbers();
        int perText = method == Method.SUBSTRING ? queries.numbersPerText() : 1;
        int perRow = best.model() instanceof WaveletModel wavelets
                ? wavelets.numbersPerCoefficient() - (sums == null ? 1 : 0)
                : perText * input.columns().size();
        List<Accuracy> accuracy = new ArrayList<>(List.of(
                measure(best, workload), workload.ofSample(numbers, perRow), workload.ofEquiDepth(numbers, perText)));
        candidates.stream()
                .filter(candidate -> !candidate.equals(best))
                .forEach(candidate -> accuracy.add(measure(candidate, workload)));
        return best.with(accuracy);
    }

    private static Synopsis bestOf(List<Synopsis> candidates, QueryWorkload workload) {
        return Collections.min(
                candidates,
                Comparator.comparingDouble(
                        candidate -> measure(candidate, workload).mean()));
    }

    private static Accuracy measure(Synopsis synopsis, QueryWorkload workload) {
        return workload.of(
                synopsis.method() + (synopsis.model() instanceof Catalog catalog ? ", " + catalog.strategy() : ""),
                synopsis.model().numbers(),
                synopsis::estimate);
    }

    private List<Method> suitableMethods() {
        List<ColumnInfo> columns = input.columns();
        if (columns.size() <= 2
                && columns.stream().allMatch(column -> column.type().isOrdered())) {
            return List.of(Method.LINEAR);
        }
        if (columns.size() <= 2
                && input.measure() == null
                && columns.stream().allMatch(column -> column.type() == ColumnType.TEXT)
                && columns.stream().mapToLong(ColumnInfo::distinct).sum() > settings.size() / 4) {
            return List.of(Method.SUBSTRING);
        }
        double cells = columns.stream()
                .mapToDouble(column -> Math.max(1, column.distinct()))
                .reduce(1, (a, b) -> a * b);
        boolean isDense = cells <= (double) DENSE_CELLS_PER_ROW * rows
                && new WaveletBuilder(input, Method.DENSE_CUBE, settings.size(), settings.resolution()).cells()
                        <= Limits.MAX_DENSE_CELLS / 16.0;
        return isDense ? List.of(Method.SPARSE_CUBE, Method.DENSE_CUBE) : List.of(Method.SPARSE_CUBE);
    }

    private List<? extends Estimator> models(Method method) {
        for (ColumnInfo column : input.columns()) {
            if (method == Method.SUBSTRING
                    ? column.type() != ColumnType.TEXT
                    : method.isHistogram() && !column.type().isOrdered()) {
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        column.name() + " holds " + column.type().plural() + ", and --method " + method + " needs "
                                + (method.isHistogram() ? "numbers or dates" : "text")
                                + "; choose others with --columns, or give --method sparse-cube");
            }
        }
        if (method != Method.SUBSTRING) {
            return List.of(new WaveletBuilder(input, method, settings.size(), settings.resolution())
                    .build(settings.pruning(), settings.loss(), memory));
        }
        if (input.columns().size() > 2 || input.measure() != null) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--method substring counts the rows of one or two columns; "
                            + (input.measure() != null ? "leave out --measure" : "choose them with --columns"));
        }
        Catalog catalog = new CatalogBuilder(input)
                .build(settings.size(), Objects.requireNonNullElse(settings.strategy(), Strategy.OVERLAP));
        return settings.strategy() != null
                ? List.of(catalog)
                : Stream.of(Strategy.values()).map(catalog::using).toList();
    }
}
