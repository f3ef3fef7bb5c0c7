package org.adit.server.engine.histogram;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSample;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.Words;
import org.jspecify.annotations.Nullable;

/**
 * The histograms of one cover, as those of a base plus the rows that the base lacks, minus the rows that it has too
 * many. Without a base all the cover's rows are counted.
 */
final class HistogramJob {
    private final CoverStore.Evaluated cover;
    private final List<TableColumn> columns;
    /** For each column, its counts and its sums. */
    private final Map<TableColumn, long[][]> totals = new HashMap<>();

    private @Nullable Base base;

    /** Histograms that are known, or will be before this job's are needed. */
    record Known(CoverStore.Evaluated cover, Predicate<String> has, Function<TableColumn, Histogram> histogram) {}

    /** The rows of {@code whole}, less those of {@code removed}, which lie within it. */
    record Base(Known whole, @Nullable Known removed) {
        long count() {
            return whole.cover().rows().count()
                    - (removed == null ? 0 : removed.cover().rows().count());
        }

        RowSample sketch() {
            RowSample sketch = whole.cover().rows().sketch();
            return removed == null
                    ? sketch
                    : sketch.without(removed.cover().rows().sketch());
        }

        /** If so, the job has no row that the base lacks. */
        boolean isParentOf(HistogramJob job) {
            return removed == null && job.cover().parent().equals(whole.cover().cover());
        }

        boolean supplies(HistogramJob job) {
            for (TableColumn column : job.columns()) {
                if (!whole.has().test(column.name())
                        || (removed != null && !removed.has().test(column.name()))) {
                    return false;
                }
            }
            return true;
        }

        void read(int block, long[] words, long[] scratch) {
            whole.cover().rows().read(block, words);
            if (removed != null) {
                removed.cover().rows().read(block, scratch);
                Words.andNot(words, scratch, words);
            }
        }
    }

    HistogramJob(CoverStore.Evaluated cover, List<TableColumn> columns) {
        this.cover = cover;
        this.columns = columns;
        columns.forEach(column -> totals.put(column, new long[][] {
            new long[column.bins().size()], new long[column.bins().size()]
        }));
    }

    CoverStore.Evaluated cover() {
        return cover;
    }

    List<TableColumn> columns() {
        return columns;
    }

    @Nullable
    Base base() {
        return base;
    }

    void deriveFrom(Base base) {
        this.base = base;
    }

    /** Adds or subtracts counts in a segment's own bins, if the job wants the column. Any thread may call. */
    synchronized void add(TableColumn column, int segment, int sign, Histogram counted) {
        add(column, sign, counted, bin -> column.tableBin(segment, bin));
    }

    private void add(TableColumn column, int sign, Histogram histogram, IntUnaryOperator tableBin) {
        long[][] total = totals.get(column);
        for (int bin = 0; total != null && bin < histogram.size(); bin++) {
            total[0][tableBin.applyAsInt(bin)] += sign * histogram.count(bin);
            total[1][tableBin.applyAsInt(bin)] += sign * histogram.sum(bin);
        }
    }

    /** The histograms by column name. Call once, after the scan and after the jobs that this one is based on. */
    synchronized Map<String, Histogram> finish() {
        Map<String, Histogram> histograms = new HashMap<>();
        totals.forEach((column, total) -> {
            if (base != null) {
                add(column, 1, base.whole().histogram().apply(column), bin -> bin);
                if (base.removed() != null) {
                    add(column, -1, base.removed().histogram().apply(column), bin -> bin);
                }
            }
            histograms.put(column.name(), new Histogram(total[0], total[1]));
        });
        return histograms;
    }
}
