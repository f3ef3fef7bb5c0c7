package org.adit.server.engine.histogram;

import java.util.List;
import org.adit.server.engine.select.RowSample;
import org.adit.server.kernel.Words;

/**
 * The rows by which a job's cover differs from its base, in one direction. With sign 1 they are the rows that the base
 * lacks, and their histograms are added to the base's. With sign -1 they are the rows that only the base has.
 */
record RowDelta(HistogramJob job, int sign) {
    static List<RowDelta> of(HistogramJob job) {
        HistogramJob.Base base = job.base();
        if (base == null) {
            return List.of(new RowDelta(job, 1));
        }
        return base.isParentOf(job)
                ? List.of(new RowDelta(job, -1))
                : List.of(new RowDelta(job, 1), new RowDelta(job, -1));
    }

    void read(int block, long[] words, long[] scratch) {
        HistogramJob.Base base = job.base();
        if (base == null) {
            job.cover().rows().read(block, words);
            return;
        }
        long[] known = base.view(block, words, scratch);
        long[] wanted = job.cover().rows().view(block, scratch);
        Words.andNot(sign > 0 ? wanted : known, sign > 0 ? known : wanted, words);
    }

    RowSample sample() {
        RowSample cover = job.cover().rows().sample();
        HistogramJob.Base base = job.base();
        return base == null
                ? cover
                : sign > 0 ? cover.without(base.sample()) : base.sample().without(cover);
    }
}
