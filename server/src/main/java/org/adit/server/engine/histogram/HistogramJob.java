package org.adit.server.engine.histogram;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSample;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.Words;
import org.jspecify.annotations.Nullable;

/**
 * Computes the histograms of one cover from those of a base, which is another set of rows:
 *
 * <pre>
 * histogram(cover) = histogram(base) + histogram(cover without base) - histogram(base without cover)
 * </pre>
 *
 * The last two terms are the job's {@link RowDelta}s. Threads add their counts of those as they finish a segment, and
 * {@link #finish} adds the base. A job without a base counts all the rows of its cover.
 */
final class HistogramJob {
    private final CoverStore.Evaluated cover;
    private final List<TableColumn> columns;
    /** For each column, its amounts by lane and bin. */
    private final Map<TableColumn, long[][]> totals = new HashMap<>();

    private @Nullable Base base;

    /** A cover whose histograms are known, or will be by the time that a job which is based on it finishes. */
    record KnownCover(CoverStore.Evaluated cover, Predicate<String> has, Function<TableColumn, Histogram> histogram) {}

    /** The rows of {@code whole}, less those of {@code removed}, which lie within it. */
    record Base(KnownCover whole, @Nullable KnownCover removed) {
        long count() {
            return whole.cover().rows().count()
                    - (removed == null ? 0 : removed.cover().rows().count());
        }

        RowSample sample() {
            RowSample sample = whole.cover().rows().sample();
            return removed == null
                    ? sample
                    : sample.without(removed.cover().rows().sample());
        }

        /** Whether the base is the cover that the job's was narrowed from, and so holds all of its rows. */
        boolean isParentOf(HistogramJob job) {
            return removed == null && job.cover().parent().equals(whole.cover().cover());
        }

        boolean hasColumnsOf(HistogramJob job) {
            for (TableColumn column : job.columns()) {
                if (!whole.has().test(column.name())
                        || (removed != null && !removed.has().test(column.name()))) {
                    return false;
                }
            }
            return true;
        }

        /** A block's bitmap, which must not be changed. It may be {@code words}, but is never {@code scratch}. */
        long[] view(int block, long[] words, long[] scratch) {
            long[] rows = whole.cover().rows().view(block, words);
            if (removed == null) {
                return rows;
            }
            Words.andNot(rows, removed.cover().rows().view(block, scratch), words);
            return words;
        }
    }

    HistogramJob(CoverStore.Evaluated cover, List<TableColumn> columns, int lanes) {
        this.cover = cover;
        this.columns = columns;
        columns.forEach(
                column -> totals.put(column, new long[lanes][column.bins().size()]));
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
    synchronized void add(TableColumn column, int segment, int sign, long[][] counted) {
        long[][] total = totals.get(column);
        for (int lane = 0; total != null && lane < total.length; lane++) {
            column.addToTableBins(segment, sign, counted[lane], total[lane]);
        }
    }

    private static void add(int sign, Histogram histogram, long[][] total) {
        for (int lane = 0; lane < total.length; lane++) {
            long[] amounts = total[lane];
            for (int bin = 0; bin < amounts.length; bin++) {
                amounts[bin] += sign * histogram.amount(lane, bin);
            }
        }
    }

    /** The histograms by column name. Call once, after the scan and after the jobs that this one is based on. */
    synchronized Map<String, Histogram> finish() {
        Map<String, Histogram> histograms = new HashMap<>();
        totals.forEach((column, total) -> {
            if (base != null) {
                add(1, base.whole().histogram().apply(column), total);
                if (base.removed() != null) {
                    add(-1, base.removed().histogram().apply(column), total);
                }
            }
            histograms.put(column.name(), new Histogram(total));
        });
        return histograms;
    }
}
