package org.adit.server.engine.histogram;

import java.util.List;
import org.adit.server.engine.select.RowSample;
import org.adit.server.kernel.Words;

/** Rows that a job must count: with sign 1 those that its base lacks, with -1 those that its base has too many. */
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
        base.read(block, words, scratch);
        job.cover().rows().read(block, scratch);
        Words.andNot(sign > 0 ? scratch : words, sign > 0 ? words : scratch, words);
    }

    RowSample sketch() {
        RowSample cover = job.cover().rows().sketch();
        HistogramJob.Base base = job.base();
        return base == null
                ? cover
                : sign > 0 ? cover.without(base.sketch()) : base.sketch().without(cover);
    }
}
