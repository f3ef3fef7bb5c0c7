package org.adit.server.engine;

import java.util.List;
import org.adit.server.kernel.Words;

/** Rows that a job must count: with sign 1 those that its base lacks, with -1 those that its base has too many. */
record Side(HistogramJob job, int sign) {
    static List<Side> of(HistogramJob job) {
        HistogramJob.Base base = job.base();
        if (base == null) {
            return List.of(new Side(job, 1));
        }
        return base.isParentOf(job) ? List.of(new Side(job, -1)) : List.of(new Side(job, 1), new Side(job, -1));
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

    Sketch sketch() {
        Sketch cover = job.cover().rows().sketch();
        HistogramJob.Base base = job.base();
        return base == null
                ? cover
                : sign > 0 ? cover.without(base.sketch()) : base.sketch().without(cover);
    }
}
