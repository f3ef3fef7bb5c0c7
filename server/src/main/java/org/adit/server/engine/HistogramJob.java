package org.adit.server.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.kernel.Tally;
import org.adit.server.kernel.Words;
import org.jspecify.annotations.Nullable;

/**
 * The histograms of one cover, as those of a base plus the rows that the base lacks, minus the rows that it has too
 * many. Without a base all the cover's rows are counted.
 */
final class HistogramJob {
    private final CoverStore.Evaluated cover;
    private final List<TableColumn> columns;
    private final long[][] counts;
    private final long[][] sums;
    private @Nullable Base base;

    /** Histograms that are known, or will be before this job's are needed. */
    record Known(CoverStore.Evaluated cover, Predicate<String> has, Function<String, Histogram> histogram) {}

    /** The rows of {@code whole}, less those of {@code removed}, which lie within it. */
    record Base(Known whole, @Nullable Known removed) {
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
        this.counts = new long[columns.size()][];
        this.sums = new long[columns.size()][];
        for (int i = 0; i < columns.size(); i++) {
            counts[i] = new long[columns.get(i).bins().size()];
            sums[i] = new long[counts[i].length];
        }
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

    void deriveFrom(@Nullable Base base) {
        this.base = base;
    }

    /** Adds what one thread counted in one segment, column by column. Any thread may call. */
    synchronized void add(int segment, long[][] tallies, long @Nullable [][] numberSums) {
        for (int i = 0; i < columns.size(); i++) {
            TableColumn column = columns.get(i);
            int segmentBins = column.segment(segment).layout().size();
            for (int segmentBin = 0; segmentBin < segmentBins; segmentBin++) {
                int bin = column.tableBin(segment, segmentBin);
                counts[i][bin] += Tally.rows(tallies[i][segmentBin]);
                sums[i][bin] += numberSums == null ? Tally.members(tallies[i][segmentBin]) : numberSums[i][segmentBin];
            }
        }
    }

    /** The histograms by column name. Call once, after the scan and after the jobs that this one is based on. */
    synchronized Map<String, Histogram> finish() {
        Map<String, Histogram> histograms = new HashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            if (base != null) {
                include(i, base.whole(), 1);
                if (base.removed() != null) {
                    include(i, base.removed(), -1);
                }
            }
            histograms.put(columns.get(i).name(), new Histogram(counts[i], sums[i]));
        }
        return histograms;
    }

    private void include(int column, Known known, long sign) {
        Histogram histogram = known.histogram().apply(columns.get(column).name());
        for (int bin = 0; bin < histogram.size(); bin++) {
            counts[column][bin] += sign * histogram.count(bin);
            sums[column][bin] += sign * histogram.sum(bin);
        }
    }
}
